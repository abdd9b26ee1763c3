# The libraries are static, so a program that links them needs their dependencies too.
include(CMakeFindDependencyMacro)
enable_language(C) # for FindHDF5

set(MPI_CXX_SKIP_MPICXX ON)
find_dependency(MPI COMPONENTS CXX)
find_dependency(OpenMP COMPONENTS CXX)
find_dependency(HDF5 COMPONENTS C)
find_dependency(ZLIB)
find_dependency(EXPAT)
find_dependency(hwy)
find_dependency(nlohmann_json)
find_dependency(tomlplusplus)
find_dependency(fmt)

include(${CMAKE_CURRENT_LIST_DIR}/isleplanTargets.cmake)
