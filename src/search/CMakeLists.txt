isleplan_layer(search)
target_link_libraries(isleplan_search PUBLIC isleplan::model PRIVATE OpenMP::OpenMP_CXX hwy::hwy)
