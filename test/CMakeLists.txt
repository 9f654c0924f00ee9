find_package(GTest REQUIRED)

# Open MPI wants leave to run as root and on more ranks than cores; other MPIs ignore these.
set(mpi_environment
  OMPI_ALLOW_RUN_AS_ROOT=1 OMPI_ALLOW_RUN_AS_ROOT_CONFIRM=1
  OMPI_MCA_rmaps_base_oversubscribe=1 PRTE_MCA_rmaps_default_mapping_policy=:oversubscribe
  OMPI_MCA_hwloc_base_binding_policy=none OMPI_MCA_mpi_yield_when_idle=1 OPENBLAS_NUM_THREADS=1)

# Makes test_FOLDER from test/FOLDER. Suites named Parallel* also run on two and three ranks.
function(bowshock_tests folder)
  file(GLOB_RECURSE sources CONFIGURE_DEPENDS ${folder}/*.cpp)
  if(NOT sources)
    return()
  endif()
  set(target test_${folder})
  add_executable(${target} ${sources} support/main.cpp)
  bowshock_compile_options(${target} -O0)
  target_link_libraries(${target} PRIVATE ${ARGN} test_support)
  set_target_properties(${target} PROPERTIES RUNTIME_OUTPUT_DIRECTORY ${PROJECT_BINARY_DIR}/bin)
  if(NOT folder MATCHES "^(core|io|api)$")
    set_property(TARGET ${target} APPEND PROPERTY COMPILE_DEFINITIONS BOWSHOCK_TEST_RUNTIME)
  endif()

  add_test(NAME ${folder} COMMAND ${target} --gtest_brief=1)
  set_tests_properties(${folder} PROPERTIES ENVIRONMENT "${mpi_environment}" TIMEOUT 900)
  foreach(ranks 2 3)
    add_test(NAME ${folder}-${ranks}-ranks
      COMMAND ${MPIEXEC_EXECUTABLE} ${MPIEXEC_NUMPROC_FLAG} ${ranks} $<TARGET_FILE:${target}>
              --gtest_brief=1 --gtest_filter=Parallel*:*/Parallel*)
    set_tests_properties(${folder}-${ranks}-ranks PROPERTIES
      ENVIRONMENT "${mpi_environment}" PROCESSORS ${ranks} TIMEOUT 900)
  endforeach()
endfunction()

file(GLOB support_sources CONFIGURE_DEPENDS support/*.cpp)
list(FILTER support_sources EXCLUDE REGEX "/main\\.cpp$")
add_library(test_support STATIC ${support_sources})
bowshock_compile_options(test_support -O1)
target_link_libraries(test_support PUBLIC bowshock_core GTest::gmock fmt::fmt)
target_compile_definitions(test_support PRIVATE BOWSHOCK_SOURCE_DIR="${PROJECT_SOURCE_DIR}")

bowshock_tests(core bowshock_core)
bowshock_tests(kernels bowshock_solvers)
bowshock_tests(solvers bowshock_solvers)
bowshock_tests(io bowshock_io bowshock_file_formats nlohmann_json::nlohmann_json)
bowshock_tests(driver bowshock_driver)
bowshock_tests(apps bowshock_apps nlohmann_json::nlohmann_json)
add_dependencies(test_apps bowshock)
target_compile_definitions(test_apps PRIVATE
  BOWSHOCK_PROGRAM="$<TARGET_FILE:bowshock>" BOWSHOCK_MPIEXEC="${MPIEXEC_EXECUTABLE}")
bowshock_tests(api bowshock_api bowshock_io)

add_executable(wall_loads ${PROJECT_SOURCE_DIR}/examples/api/wall_loads.cpp)
target_link_libraries(wall_loads PRIVATE Bowshock::bowshock)

bowshock_tests(verify bowshock_verify)
add_test(NAME studies COMMAND bowshock verify --quick)
add_test(NAME studies-2-ranks
  COMMAND ${MPIEXEC_EXECUTABLE} ${MPIEXEC_NUMPROC_FLAG} 2 $<TARGET_FILE:bowshock> verify sphere --quick)
set_tests_properties(studies studies-2-ranks PROPERTIES ENVIRONMENT "${mpi_environment}" TIMEOUT 900)
set_tests_properties(studies-2-ranks PROPERTIES PROCESSORS 2)
