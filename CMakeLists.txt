cmake_minimum_required(VERSION 3.26)
project(paralign LANGUAGES C)

option(PARALIGN_CHECKED "Build with bounds checks, AddressSanitizer and UBSan" OFF)
option(PARALIGN_WERROR "Treat compiler warnings as errors" OFF)

find_package(Python REQUIRED COMPONENTS Interpreter Development.Module ${SKBUILD_SABI_COMPONENT})

set(core "${CMAKE_CURRENT_SOURCE_DIR}/src/paralign/_core")
file(GLOB kernels CONFIGURE_DEPENDS "${core}/*.pyx")

set(directives "wraparound=False,cdivision=True,binding=False,auto_pickle=False")
if(PARALIGN_CHECKED)
  string(APPEND directives ",boundscheck=True,initializedcheck=True")
else()
  string(APPEND directives ",boundscheck=False,initializedcheck=False")
endif()

function(add_extension name source)
  if(SKBUILD_SABI_VERSION)
    python_add_library(${name} MODULE WITH_SOABI USE_SABI ${SKBUILD_SABI_VERSION} "${source}")
  else()
    python_add_library(${name} MODULE WITH_SOABI "${source}")
  endif()
  target_include_directories(${name} PRIVATE "${core}")
  if(MSVC)
    target_compile_options(${name} PRIVATE /fp:precise)
  else()
    # Without fused multiply-add, every processor rounds alike.
    target_compile_options(${name} PRIVATE -Wall -ffp-contract=off -fno-math-errno)
    target_link_libraries(${name} PRIVATE m)
    if(PARALIGN_WERROR)
      target_compile_options(${name} PRIVATE -Werror)
    endif()
    if(PARALIGN_CHECKED)
      target_compile_options(${name} PRIVATE -O1 -g -fsanitize=address,undefined -fno-sanitize-recover=all)
      target_link_options(${name} PRIVATE -fsanitize=address,undefined)
    endif()
  endif()
  install(TARGETS ${name} DESTINATION paralign/_core)
endfunction()

# Cython's memoryview support is compiled once, which keeps each kernel small and quick to import.
add_custom_command(
  OUTPUT _cyutility.c
  COMMAND Python::Interpreter -m cython -3 --generate-shared _cyutility.c
  VERBATIM)
add_extension(_cyutility "${CMAKE_CURRENT_BINARY_DIR}/_cyutility.c")

foreach(kernel IN LISTS kernels)
  get_filename_component(name "${kernel}" NAME_WE)
  add_custom_command(
    OUTPUT ${name}.c
    COMMAND Python::Interpreter -m cython -3 --depfile -X ${directives} --shared paralign._core._cyutility
            -I "${CMAKE_CURRENT_SOURCE_DIR}/src" -o ${name}.c "${kernel}"
    DEPENDS "${kernel}"
    DEPFILE ${name}.c.dep
    VERBATIM)
  add_extension(${name} "${CMAKE_CURRENT_BINARY_DIR}/${name}.c")
endforeach()
