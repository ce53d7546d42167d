cmake_minimum_required(VERSION 3.20...4.0)
project(cn122_kernel LANGUAGES NONE)

option(KERNEL_WERROR "Treat warnings as errors" OFF)
option(KERNEL_SANITIZE "Build with the address and undefined-behaviour sanitizers" OFF)
option(KERNEL_REQUIRED "Fail if the kernel can't be built" OFF)

# The catalogue. A certificate holds its scheme. An editable install reads them in the repository.
if(NOT SKBUILD_STATE STREQUAL "editable")
  install(DIRECTORY ${CMAKE_CURRENT_SOURCE_DIR}/../../certificates/ DESTINATION prover/cataloguing/certificates
          PATTERN "*_reduced.json" EXCLUDE)
endif()

# The paper's proof and the checker are pure Python, so the package installs even where the kernel can't.
if(NOT (KERNEL_REQUIRED OR KERNEL_WERROR OR KERNEL_SANITIZE))
  include(attempt.cmake)
  return()
endif()

# There are no modules, and Clang's scanner for them is often not installed.
set(CMAKE_CXX_SCAN_FOR_MODULES OFF)
set(CMAKE_CXX_STANDARD 20)
set(CMAKE_CXX_STANDARD_REQUIRED ON)
enable_language(CXX)
find_package(Python 3.11 REQUIRED COMPONENTS Interpreter Development.Module)
find_package(nanobind CONFIG REQUIRED)

file(GLOB_RECURSE sources CONFIGURE_DEPENDS *.cpp)
nanobind_add_module(_native NOMINSIZE NB_SUPPRESS_WARNINGS ${sources})
target_include_directories(_native PRIVATE ${CMAKE_CURRENT_SOURCE_DIR})
if(NOT MSVC)
  target_compile_options(_native PRIVATE -Wall -Wextra -Wshadow $<$<BOOL:${KERNEL_WERROR}>:-Werror>)
endif()
if(KERNEL_SANITIZE)
  target_compile_options(_native PRIVATE -O1 -g1 -fsanitize=address,undefined -fno-sanitize-recover=all)
  target_compile_definitions(_native PRIVATE _GLIBCXX_ASSERTIONS)
  target_link_options(_native PRIVATE -fsanitize=address,undefined)
endif()
install(TARGETS _native LIBRARY DESTINATION prover/kernel)
