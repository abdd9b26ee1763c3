cmake_minimum_required(VERSION 3.22)
# FindHDF5, which the package calls, needs C.
project(isleplan_example LANGUAGES C CXX)

find_package(isleplan REQUIRED)

add_executable(two_plants two_plants.cpp)
target_link_libraries(two_plants PRIVATE isleplan::isleplan)
