isleplan_layer(search)
target_link_libraries(isleplan_search PUBLIC isleplan::model PRIVATE OpenMP::OpenMP_CXX hwy::hwy)
# A fused multiply-add rounds differently, and one seed must give one result on every processor.
target_compile_options(isleplan_search PRIVATE -ffp-contract=off)
