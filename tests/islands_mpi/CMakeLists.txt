# One start of four ranks serves all these tests, which split off as many as they need.
file(GLOB_RECURSE sources CONFIGURE_DEPENDS *.cpp)
isleplan_test_program(islands_mpi_tests ${sources})
target_compile_options(islands_mpi_tests PRIVATE -O0)
target_link_libraries(islands_mpi_tests PRIVATE isleplan::islands GTest::gtest)
add_dependencies(unit_tests islands_mpi_tests)
add_test(NAME islands_mpi
    COMMAND ${MPIEXEC_EXECUTABLE} --bind-to none -n 4 $<TARGET_FILE:islands_mpi_tests>)
set(one_host
    OMPI_ALLOW_RUN_AS_ROOT=1 OMPI_ALLOW_RUN_AS_ROOT_CONFIRM=1 OMPI_MCA_pml=ob1
    OMPI_MCA_rmaps_base_oversubscribe=1 PRTE_MCA_rmaps_default_mapping_policy=:oversubscribe
    OMPI_MCA_plm_rsh_agent=false PRTE_MCA_plm_ssh_agent=false
    OMPI_MCA_btl=self,vader OMPI_MCA_oob_tcp_if_include=lo OMPI_MCA_mpi_yield_when_idle=1 OMP_WAIT_POLICY=passive)
set_tests_properties(islands_mpi PROPERTIES LABELS unit TIMEOUT 300 ENVIRONMENT "${one_host}")
