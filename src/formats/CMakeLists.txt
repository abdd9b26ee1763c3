isleplan_layer(formats)
target_link_libraries(isleplan_formats
    PUBLIC isleplan::model
    PRIVATE fmt::fmt nlohmann_json::nlohmann_json tomlplusplus::tomlplusplus)
