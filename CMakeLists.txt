cmake_minimum_required(VERSION 3.26)
project(paralign LANGUAGES C)

option(PARALIGN_CHECKED "Build with bounds checks, AddressSanitizer and UBSan" OFF)
option(PARALIGN_WERROR "Treat compiler warnings as errors" OFF)

find_package(Python REQUIRED COMPONENTS Interpreter Development.Module ${SKBUILD_SABI_COMPONENT})

set(core "${CMAKE_CURRENT_SOURCE_DIR}/src/paralign/_core")
file(GLOB kernels CONFIGURE_DEPENDS "${core}/*.pyx")
list(TRANSFORM kernels REPLACE ".*/(.*)\\.pyx" "\\1")

# These are built for AVX2 as well, and _core/__init__.py chooses at run time.
set(lane_kernels aligner)
include(CheckCSourceCompiles)
check_c_source_compiles("#if !defined(__x86_64__) && !defined(_M_X64)\n#error\n#endif\nint main(void) { return 0; }" x86_64)

# `level` is the optimisation of a release build. -O3 takes a third longer to compile than -O2, and saves a few
# percent of the running time, so it is kept for the extension in which most of that time goes.
function(add_extension name source folder level)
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
    target_compile_options(${name} PRIVATE -ffp-contract=off -fno-math-errno -Wall -Wno-unused-function -Wno-attributes
                                           "$<$<CONFIG:Release>:${level}>")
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

function(translate)
  set(script "${CMAKE_CURRENT_SOURCE_DIR}/cmake/translate.py")
  list(TRANSFORM ARGN APPEND .c OUTPUT_VARIABLE outputs)
  list(GET ARGN 0 first)
  add_custom_command(
    OUTPUT ${outputs}
    COMMAND Python::Interpreter "${script}" $<$<BOOL:${PARALIGN_CHECKED}>:--checked> ${ARGN}
    DEPENDS "${script}"
    DEPFILE ${first}.dep
    COMMAND_EXPAND_LISTS VERBATIM)
  # A generated file that two targets share needs a target of its own, or Make would write it twice at once.
  add_custom_target(${first}_c DEPENDS ${outputs})
  foreach(name IN LISTS ARGN)
    set(${name}_translation ${first}_c PARENT_SCOPE)
  endforeach()
endfunction()

# Starting Cython takes seconds. So a wheel is translated by two processes, of which the first has the extensions
# that are slowest to compile. While one works on the sources, each extension is translated only when it changes.
if(SKBUILD_STATE STREQUAL "wheel")
  set(others ${kernels} _cyutility)
  list(REMOVE_ITEM others ${lane_kernels})
  translate(${lane_kernels})
  translate(${others})
else()
  foreach(name IN LISTS kernels ITEMS _cyutility)
    translate(${name})
  endforeach()
endif()

foreach(name IN LISTS kernels ITEMS _cyutility)
  set(source "${CMAKE_CURRENT_BINARY_DIR}/${name}.c")
  if(x86_64 AND name IN_LIST lane_kernels)
    add_extension(${name}_avx2 "${source}" _core/avx2 -O3)
    add_dependencies(${name}_avx2 ${${name}_translation})
    set_target_properties(${name}_avx2 PROPERTIES OUTPUT_NAME ${name} LIBRARY_OUTPUT_DIRECTORY avx2
                                                  ARCHIVE_OUTPUT_DIRECTORY avx2)
    target_compile_options(${name}_avx2 PRIVATE $<IF:$<BOOL:${MSVC}>,/arch:AVX2,-mavx2>)
    add_extension(${name} "${source}" _core "-O1;-fstrict-aliasing")  # Few processors fall back on this one.
  elseif(name STREQUAL "_cyutility")
    add_extension(${name} "${source}" _core -O0)  # It is all glue.
  else()
    add_extension(${name} "${source}" _core "-O2;-ftree-vectorize")
  endif()
  add_dependencies(${name} ${${name}_translation})
endforeach()
