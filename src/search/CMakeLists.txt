isleplan_layer(search)
target_compile_options(isleplan_search PRIVATE $<$<CONFIG:Checked>:-O1>)
target_link_libraries(isleplan_search PUBLIC isleplan::model PRIVATE OpenMP::OpenMP_CXX hwy::hwy)
# A fused multiply-add rounds differently, and one seed must give one result on every processor.
target_compile_options(isleplan_search PRIVATE -ffp-contract=off)

# A prefetch for writing saves the GA's threads a second trip to each other's cache. Old processors ignore it.
if(CMAKE_SYSTEM_PROCESSOR MATCHES "x86_64|AMD64")
    set_source_files_properties(ga/breeder.cpp ga/selection.cpp PROPERTIES COMPILE_OPTIONS -mprfchw)
endif()

# The search's speed is measured with its sources apart, so a release never joins them. Where another build does, each
# source's `tuning` needs a name of its own, and those that Highway compiles for each instruction set stay apart.
if(CMAKE_BUILD_TYPE STREQUAL Release)
    set_target_properties(isleplan_search PROPERTIES UNITY_BUILD OFF)
endif()
set_target_properties(isleplan_search PROPERTIES UNITY_BUILD_UNIQUE_ID tuning)
set_source_files_properties(ga/decoder/dispatch.cpp ga/decoder/routes.cpp PROPERTIES SKIP_UNITY_BUILD_INCLUSION ON)

# Optimising the unrolled kernel with UndefinedBehaviorSanitizer's checks takes minutes.
if(CMAKE_CXX_FLAGS MATCHES "-fsanitize=[a-z,]*undefined")
    set_source_files_properties(ga/decoder/dispatch.cpp PROPERTIES COMPILE_OPTIONS -O0)
endif()
