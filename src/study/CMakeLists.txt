isleplan_layer(study)
target_link_libraries(isleplan_study PUBLIC isleplan::run
    PRIVATE isleplan::storage isleplan::formats nlohmann_json::nlohmann_json fmt::fmt)
