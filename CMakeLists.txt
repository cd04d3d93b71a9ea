cmake_minimum_required(VERSION 3.26...3.31)
project(lexitour LANGUAGES CXX)

set(CMAKE_CXX_STANDARD 20)
set(CMAKE_CXX_STANDARD_REQUIRED ON)
set(CMAKE_EXPORT_COMPILE_COMMANDS ON)
# The core has no modules. A scan for them takes time, defeats ccache, and needs a tool beside Clang.
set(CMAKE_CXX_SCAN_FOR_MODULES OFF)

option(LEXITOUR_ASSERTS "Keep the core's self-checks in an optimised build" OFF)
set(LEXITOUR_SANITIZERS "" CACHE STRING "What to pass to -fsanitize, such as address,undefined")

find_package(Python 3.11 REQUIRED COMPONENTS Interpreter Development.Module ${SKBUILD_SABI_COMPONENT})
find_package(nanobind CONFIG REQUIRED)
find_package(Threads REQUIRED)

file(GLOB_RECURSE sources CONFIGURE_DEPENDS cpp/*.cpp)
# NOMINSIZE keeps the release build's -O3. There is no -march: the vector kernels name their own
# targets and are chosen at run time, so one build runs on any processor of its family.
# STABLE_ABI takes effect from Python 3.12 on, so that one wheel serves all later versions.
nanobind_add_module(_core STABLE_ABI NOMINSIZE NB_SUPPRESS_WARNINGS ${sources})
target_include_directories(_core PRIVATE cpp)
target_link_libraries(_core PRIVATE Threads::Threads)

if(NOT MSVC)
  target_compile_options(_core PRIVATE -Wall -Wextra -fno-math-errno)
  # Distances must round as NumPy's do, so a product and a sum may not be fused.
  target_compile_options(_core PRIVATE -ffp-contract=off)
endif()
if(LEXITOUR_ASSERTS)
  target_compile_options(_core PRIVATE -UNDEBUG)
  target_compile_definitions(_core PRIVATE _GLIBCXX_ASSERTIONS)
endif()
if(LEXITOUR_SANITIZERS)
  target_compile_options(_core PRIVATE -fsanitize=${LEXITOUR_SANITIZERS} -fno-sanitize-recover=all)
  target_link_options(_core PRIVATE -fsanitize=${LEXITOUR_SANITIZERS})
  # This shortens the slowest build. Elsewhere it would hinder clang-tidy and ccache.
  target_precompile_headers(_core PRIVATE <algorithm> <array> <cmath> <functional> <memory> <numeric>
                            <optional> <ranges> <span> <vector>)
endif()

install(TARGETS _core LIBRARY DESTINATION lexitour)
