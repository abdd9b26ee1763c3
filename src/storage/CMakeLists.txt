isleplan_layer(storage)
target_link_libraries(isleplan_storage PUBLIC isleplan::islands PRIVATE isleplan::formats HDF5::HDF5 ZLIB::ZLIB fmt::fmt)
