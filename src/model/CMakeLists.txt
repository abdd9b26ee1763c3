isleplan_layer(model)
target_compile_options(isleplan_model PRIVATE $<$<CONFIG:Checked>:-O1>)
# A bound must be the same on every processor, so none may fuse a product with a sum.
file(GLOB_RECURSE bound_sources bounds/*.cpp)
set_source_files_properties(${bound_sources} PROPERTIES COMPILE_OPTIONS -ffp-contract=off)
target_link_libraries(isleplan_model PRIVATE fmt::fmt)
