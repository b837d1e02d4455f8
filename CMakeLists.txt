cmake_minimum_required(VERSION 3.18...3.31)
project(replicate LANGUAGES NONE)

include(CheckLanguage)
check_language(CXX)
if(NOT CMAKE_CXX_COMPILER)
  message(FATAL_ERROR
    "No C++ compiler found, and the simulation kernel needs one. Install GCC or Clang "
    "(Debian, Ubuntu: apt install g++; macOS: xcode-select --install), or name one in CXX, and try again.")
endif()
enable_language(CXX)
if(MSVC)
  message(FATAL_ERROR "The kernel needs GCC or Clang. On Windows, install it under WSL.")
endif()

set(CMAKE_CXX_STANDARD 17)
set(CMAKE_POSITION_INDEPENDENT_CODE ON)
find_package(Python 3.11 REQUIRED COMPONENTS Interpreter Development.Module)
find_package(nanobind CONFIG REQUIRED)

set(KERNEL replicate/transport/kernel)
nanobind_add_module(_core NB_STATIC ${KERNEL}/module.cpp)

function(add_driver name)
  add_library(${name} OBJECT ${KERNEL}/cpu_driver.cpp)
  target_compile_options(${name} PRIVATE -O2 -ffp-contract=off -fno-math-errno -DDRIVER=${name} ${ARGN})
  target_link_libraries(_core PRIVATE ${name})
endfunction()

add_driver(portable)
if(CMAKE_SYSTEM_PROCESSOR MATCHES "x86_64|AMD64")
  add_driver(avx2 -DUSE_AVX2 -mavx2 -mfma)
  add_driver(avx512 -DUSE_AVX512 -mavx512f -mavx512dq -mfma)
  target_compile_definitions(_core PRIVATE HAVE_X86_DRIVERS)
endif()

nanobind_add_module(_synthesis NB_STATIC NOMINSIZE replicate/turbulence/synthesis.cpp)
target_compile_options(_synthesis PRIVATE -O3 -ffp-contract=off -fno-trapping-math)

install(TARGETS _core LIBRARY DESTINATION replicate/transport)
install(TARGETS _synthesis LIBRARY DESTINATION replicate/turbulence)

# `replicate estimate` reads these; see SHIPPED in replicate/paths.py.
install(DIRECTORY data/published DESTINATION replicate/shipped/data)
install(FILES tables/table1.csv tables/table2.csv tables/beyond.csv DESTINATION replicate/shipped/tables OPTIONAL)
