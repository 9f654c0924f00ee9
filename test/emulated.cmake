# The kernel and solver tests once more on the emulated GPU, and the tests that only it can run.
if(BOWSHOCK_CUDA_KOKKOS OR Kokkos_DEVICES MATCHES "CUDA|HIP")
  return()
endif()

if(BOWSHOCK_EMULATED_GPU)
  set(emulated_kernels bowshock_kernels)
else()
  set(emulated_kernels bowshock_emulated_kernels)
  bowshock_kernels(${emulated_kernels} EMULATED)
endif()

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
bowshock_add_test_kernels(test_kernels_emulated ${emulated_kernels})

add_executable(bowshock_emulated ${PROJECT_SOURCE_DIR}/apps/main.cpp)
bowshock_compile_options(bowshock_emulated -O0)
target_link_libraries(bowshock_emulated PRIVATE bowshock_apps ${emulated_kernels})
set_target_properties(bowshock_emulated PROPERTIES RUNTIME_OUTPUT_DIRECTORY ${PROJECT_BINARY_DIR}/bin)
