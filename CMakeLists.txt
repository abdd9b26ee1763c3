cmake_minimum_required(VERSION 3.22)
# FindHDF5 needs C.
project(isleplan VERSION 1.2.0 LANGUAGES C CXX DESCRIPTION "Process planning and scheduling across plants")

option(ISLEPLAN_TESTS "Build the tests" ON)
option(ISLEPLAN_BENCHMARKS "Build the micro-benchmarks" ON)
option(ISLEPLAN_FUZZ "Build the fuzzers (needs clang++)" OFF)
option(ISLEPLAN_PYTHON_MODULE "Build the module of the Python package, as pip does" OFF)
option(ISLEPLAN_WERROR "Treat warnings as errors" OFF)

if(NOT CMAKE_BUILD_TYPE)
    set(CMAKE_BUILD_TYPE Release CACHE STRING "Build type" FORCE)
endif()
set(CMAKE_CXX_STANDARD 20)
set(CMAKE_CXX_STANDARD_REQUIRED ON)
set(CMAKE_CXX_EXTENSIONS OFF)
set(CMAKE_EXPORT_COMPILE_COMMANDS ON)
include(cmake/RunPath.cmake)

if(POLICY CMP0167)
    cmake_policy(SET CMP0167 NEW) # Boost describes itself.
endif()
set(MPI_CXX_SKIP_MPICXX ON)
find_package(MPI REQUIRED COMPONENTS CXX)
find_package(OpenMP REQUIRED COMPONENTS CXX)
find_package(HDF5 REQUIRED COMPONENTS C)
find_package(Boost REQUIRED COMPONENTS program_options)
find_package(hwy REQUIRED)
find_package(nlohmann_json REQUIRED)
find_package(tomlplusplus REQUIRED)
find_package(fmt REQUIRED)
find_package(ZLIB REQUIRED)
find_package(EXPAT REQUIRED)

include(cmake/Targets.cmake)

foreach(layer model formats search islands storage run study cli)
    add_subdirectory(src/${layer})
endforeach()
if(ISLEPLAN_PYTHON_MODULE)
    add_subdirectory(src/python)
endif()

include(cmake/Install.cmake)

enable_testing()
add_subdirectory(tests)
