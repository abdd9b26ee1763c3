isleplan_layer(formats)
target_link_libraries(isleplan_formats
    PUBLIC isleplan::model
    PRIVATE fmt::fmt nlohmann_json::nlohmann_json tomlplusplus::tomlplusplus EXPAT::EXPAT)

# libzip's own CMake package fails on Debian 12 unless its three programs are installed too.
find_path(ISLEPLAN_LIBZIP_HEADERS zip.h REQUIRED)
find_library(ISLEPLAN_LIBZIP zip REQUIRED)
target_include_directories(isleplan_formats SYSTEM PRIVATE ${ISLEPLAN_LIBZIP_HEADERS})
target_link_libraries(isleplan_formats PRIVATE ${ISLEPLAN_LIBZIP})

# The C library has iconv, but where GNU's separate one is installed, as by conda, its header comes first.
find_library(ISLEPLAN_ICONV iconv)
if(ISLEPLAN_ICONV)
    target_link_libraries(isleplan_formats PRIVATE ${ISLEPLAN_ICONV})
endif()
