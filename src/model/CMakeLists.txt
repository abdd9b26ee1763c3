isleplan_layer(model)
target_link_libraries(isleplan_model PRIVATE fmt::fmt)
