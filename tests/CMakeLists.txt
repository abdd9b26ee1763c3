if(ISLEPLAN_TESTS)
    find_package(GTest REQUIRED)
    # The system's interpreter comes first, since it is the one that sees Debian's Python packages.
    find_program(ISLEPLAN_PYTHON python3 HINTS /usr/bin REQUIRED DOC "Python with pytest and the report's libraries")
    add_custom_target(unit_tests)
    foreach(suite model formats search islands islands_mpi storage run study end_to_end report)
        add_subdirectory(${suite})
    endforeach()
    isleplan_pytest(benchmark_driver)
endif()

if(ISLEPLAN_BENCHMARKS)
    find_package(benchmark REQUIRED)
    add_subdirectory(benchmarks)
endif()

if(ISLEPLAN_FUZZ)
    add_subdirectory(fuzz)
endif()
