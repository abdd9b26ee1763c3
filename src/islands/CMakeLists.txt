isleplan_layer(islands)
target_link_libraries(isleplan_islands PUBLIC isleplan::search MPI::MPI_CXX PRIVATE fmt::fmt)
