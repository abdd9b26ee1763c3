isleplan_layer(formats)
target_link_libraries(isleplan_formats
    PUBLIC isleplan::model
    PRIVATE fmt::fmt nlohmann_json::nlohmann_json tomlplusplus::tomlplusplus)

# The C library has iconv, but where GNU's separate one is installed, as by conda, its header comes first.
find_library(ISLEPLAN_ICONV iconv)
if(ISLEPLAN_ICONV)
    target_link_libraries(isleplan_formats PRIVATE ${ISLEPLAN_ICONV})
endif()
