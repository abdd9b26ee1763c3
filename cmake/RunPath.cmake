# An installed program finds the libraries it was built with, also those of a cluster's modules.
set(CMAKE_INSTALL_RPATH_USE_LINK_PATH ON)

# CMake takes the folders of LIBRARY_PATH, which modules set, for the system's own, and would leave them out. Like
# CMake, remember those of the first configuration.
set(ISLEPLAN_LIBRARY_PATH "$ENV{LIBRARY_PATH}" CACHE STRING "Folders for the run path, as in LIBRARY_PATH")
string(REPLACE ":" ";" module_folders "${ISLEPLAN_LIBRARY_PATH}")
list(FILTER module_folders INCLUDE REGEX "^/")
# The system's folders must not come before a module's. Stubs are for the linker alone.
list(FILTER module_folders EXCLUDE REGEX "^(/usr)?/lib(64|/${CMAKE_LIBRARY_ARCHITECTURE})?/?$|/stubs(/|$)")
list(APPEND CMAKE_BUILD_RPATH ${module_folders})
list(APPEND CMAKE_INSTALL_RPATH ${module_folders})
