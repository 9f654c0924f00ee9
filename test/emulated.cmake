# The kernel and solver tests once more on the emulated GPU, and the tests that only it can run.
if(BOWSHOCK_EMULATED_GPU)
  set(emulated_kernels bowshock_kernels)
else()
  set(emulated_kernels bowshock_emulated_kernels)
  bowshock_kernels(${emulated_kernels} EMULATED)
endif()

bowshock_model_kernels(test_emulated_models EMULATED ${CMAKE_CURRENT_SOURCE_DIR}/models.hpp models.cpp)

# bowshock_emulated_test(NAME RANKS ORDER COMMAND...)
function(bowshock_emulated_test name ranks order)
  bowshock_test(${name} ${ranks} ${ARGN})
  set_property(TEST ${name} APPEND PROPERTY ENVIRONMENT BOWSHOCK_EMULATOR_ORDER=${order})
endfunction()

foreach(folder kernels solvers)
  set(program test_${folder}_emulated)
  bowshock_test_program(${program} test_${folder}_objects ${emulated_kernels})
  foreach(order forward reversed)
    bowshock_emulated_test(${folder}-emulated-${order} 1 ${order} ${program} --gtest_brief=1)
  endforeach()
  bowshock_emulated_test(${folder}-emulated-2-ranks 2 forward
    $<TARGET_FILE:${program}> ${parallel_suites})
endforeach()
target_link_libraries(test_kernels_emulated PRIVATE test_emulated_models)
bowshock_add_test_kernels(test_kernels_emulated ${emulated_kernels})

bowshock_variant(bowshock_emulated ${emulated_kernels} test_emulated_models)
bowshock_model_test(models-emulated bowshock_emulated)
# ci/portability solves the longer ones.
bowshock_emulated_test(examples-emulated 1 reversed
  ${compare_examples} examples-emulated re40 $<TARGET_FILE:bowshock_emulated>)

file(GLOB sources CONFIGURE_DEPENDS emulator/*.cpp)
bowshock_join(joined "" "${sources}" sources)
bowshock_test_program(test_emulator ${emulated_kernels} bowshock_solvers test_support
  nlohmann_json::nlohmann_json)
target_sources(test_emulator PRIVATE ${sources} apps/program.cpp support/main.cpp)
bowshock_device_code(test_emulator EMULATED -O0)
target_compile_definitions(test_emulator PRIVATE BOWSHOCK_TEST_RUNTIME
  BOWSHOCK_PROGRAM="$<TARGET_FILE:bowshock_emulated>" BOWSHOCK_MPIEXEC="${MPIEXEC_EXECUTABLE}")
add_dependencies(test_emulator bowshock_emulated)
bowshock_test(emulated-gpu 1 test_emulator --gtest_brief=1)
bowshock_test(emulated-gpu-without-keys 1 test_emulator --gtest_brief=1 --gtest_filter=Emulator.*)
set_property(TEST emulated-gpu-without-keys APPEND PROPERTY
  ENVIRONMENT BOWSHOCK_EMULATOR_PROTECTION=pages)
