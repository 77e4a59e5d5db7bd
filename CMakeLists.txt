cmake_minimum_required(VERSION 3.26)
project(paralign LANGUAGES C)

option(PARALIGN_CHECKED "Build with bounds checks, AddressSanitizer and UBSan" OFF)
option(PARALIGN_WERROR "Treat compiler warnings as errors" OFF)

find_package(Python REQUIRED COMPONENTS Interpreter Development.Module ${SKBUILD_SABI_COMPONENT})

set(core "${CMAKE_CURRENT_SOURCE_DIR}/src/paralign/_core")
file(GLOB kernels CONFIGURE_DEPENDS "${core}/*.pyx")
set(lighten "${CMAKE_CURRENT_SOURCE_DIR}/cmake/lighten.cmake")

# These are built for AVX2 as well, and _core/__init__.py chooses at run time.
set(lane_kernels aligner)
include(CheckCSourceCompiles)
check_c_source_compiles("#if !defined(__x86_64__) && !defined(_M_X64)\n#error\n#endif\nint main(void) { return 0; }" x86_64)

set(directives "wraparound=False,cdivision=True,binding=False,auto_pickle=False")
if(PARALIGN_CHECKED)
  string(APPEND directives ",boundscheck=True,initializedcheck=True")
else()
  string(APPEND directives ",boundscheck=False,initializedcheck=False")
endif()

function(add_extension name source folder)
  if(SKBUILD_SABI_VERSION)
    python_add_library(${name} MODULE WITH_SOABI USE_SABI ${SKBUILD_SABI_VERSION} "${source}")
  else()
    python_add_library(${name} MODULE WITH_SOABI "${source}")
  endif()
  target_include_directories(${name} PRIVATE "${core}")
  if(SKBUILD_SABI_VERSION)
    target_compile_definitions(${name} PRIVATE CO_OPTIMIZED=0x1 CO_NEWLOCALS=0x2 CO_VARARGS=0x4 CO_VARKEYWORDS=0x8
                                               CO_GENERATOR=0x20 CO_COROUTINE=0x80 CO_ASYNC_GENERATOR=0x200)
  endif()
  if(MSVC)
    target_compile_options(${name} PRIVATE /fp:precise)
  else()
    # Without fused multiply-add, every processor rounds alike.
    target_compile_options(${name} PRIVATE -Wall -Wno-unused-function -ffp-contract=off -fno-math-errno)
    target_link_libraries(${name} PRIVATE m)
    if(PARALIGN_WERROR)
      target_compile_options(${name} PRIVATE -Werror)
    endif()
    if(PARALIGN_CHECKED)
      target_compile_options(${name} PRIVATE -O1 -g -fsanitize=address,undefined -fno-sanitize-recover=all)
      target_link_options(${name} PRIVATE -fsanitize=address,undefined)
    endif()
  endif()
  install(TARGETS ${name} DESTINATION paralign/${folder})
endfunction()

# Cython's memoryview support is compiled once, which keeps each kernel small and quick to import.
add_custom_command(
  OUTPUT _cyutility.c
  COMMAND Python::Interpreter -m cython -3 --generate-shared _cyutility.c
  COMMAND ${CMAKE_COMMAND} -DFILE=_cyutility.c -P "${lighten}"
  VERBATIM)
add_extension(_cyutility "${CMAKE_CURRENT_BINARY_DIR}/_cyutility.c" _core)

foreach(kernel IN LISTS kernels)
  get_filename_component(name "${kernel}" NAME_WE)
  add_custom_command(
    OUTPUT ${name}.c
    COMMAND Python::Interpreter -m cython -3 --depfile -X ${directives} --shared paralign._core._cyutility
            -I "${CMAKE_CURRENT_SOURCE_DIR}/src" -o ${name}.c "${kernel}"
    COMMAND ${CMAKE_COMMAND} -DFILE=${name}.c -P "${lighten}"
    DEPENDS "${kernel}"
    DEPFILE ${name}.c.dep
    VERBATIM)
  add_extension(${name} "${CMAKE_CURRENT_BINARY_DIR}/${name}.c" _core)
  if(x86_64 AND name IN_LIST lane_kernels)
    add_extension(${name}_avx2 "${CMAKE_CURRENT_BINARY_DIR}/${name}.c" _core/avx2)
    set_target_properties(${name}_avx2 PROPERTIES OUTPUT_NAME ${name} LIBRARY_OUTPUT_DIRECTORY avx2
                                                  ARCHIVE_OUTPUT_DIRECTORY avx2)
    target_compile_options(${name}_avx2 PRIVATE $<IF:$<BOOL:${MSVC}>,/arch:AVX2,-mavx2>)
  endif()
endforeach()
