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

add_subdirectory(replicate/transport/kernel)
nanobind_add_module(_core NB_STATIC replicate/transport/kernel/module.cpp)
target_compile_options(_core PRIVATE -O2 -ffp-contract=off)
target_link_libraries(_core PRIVATE drivers)
install(TARGETS _core LIBRARY DESTINATION replicate/transport)

# `replicate estimate` reads these; see SHIPPED in replicate/paths.py.
install(DIRECTORY data/published DESTINATION replicate/shipped/data)
install(FILES tables/wider.csv DESTINATION replicate/shipped/tables OPTIONAL)
