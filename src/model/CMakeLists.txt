isleplan_layer(model)
target_compile_options(isleplan_model PRIVATE $<$<CONFIG:Checked>:-O1>)
target_link_libraries(isleplan_model PRIVATE fmt::fmt)
