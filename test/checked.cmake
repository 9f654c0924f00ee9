# The kernel tests once more with every array access checked, and with the tests' own models.
if(BOWSHOCK_EMULATED_GPU)
  return()
endif()

get_target_property(backend bowshock_kernels BOWSHOCK_BACKEND)
if(backend STREQUAL CHECKED)
  set(checked_kernels bowshock_kernels)
else()
  set(checked_kernels bowshock_checked_kernels)
  bowshock_kernels(${checked_kernels} CHECKED)
endif()
bowshock_model_kernels(test_checked_models CHECKED ${CMAKE_CURRENT_SOURCE_DIR}/models.hpp models.cpp)

file(GLOB sources CONFIGURE_DEPENDS checked/*.cpp)
add_library(test_checked_objects OBJECT ${sources})
bowshock_device_code(test_checked_objects CHECKED -O0)
target_link_libraries(test_checked_objects PUBLIC test_support)
bowshock_test_program(test_kernels_checked
  test_kernels_objects test_checked_objects ${checked_kernels} test_checked_models)
bowshock_add_test_kernels(test_kernels_checked ${checked_kernels})
bowshock_test(kernels-bounds-checked 1 test_kernels_checked --gtest_brief=1)
bowshock_test(kernels-bounds-checked-2-ranks 2 $<TARGET_FILE:test_kernels_checked> ${parallel_suites})

bowshock_variant(bowshock_checked ${checked_kernels} test_checked_models)
bowshock_model_test(models-bounds-checked bowshock_checked)
