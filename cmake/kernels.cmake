# The kernels are the only code that knows its back end. They are linked last, into each program, so
# all the other folders are compiled once and serve a CPU, a GPU and the emulator alike.

include(${CMAKE_CURRENT_LIST_DIR}/models.cmake)

# Gives TARGET the compiler, options and libraries for the sources that launch kernels. BACKEND is
# TRILINOS for that Trilinos's own Kokkos, CHECKED for the same with bounds checks, CUDA for the
# Kokkos of cuda.cmake, or EMULATED.
function(bowshock_device_code target backend level)
  if(backend STREQUAL CUDA)
    bowshock_cuda_options(${target})
    target_link_libraries(${target} PUBLIC bowshock_cuda_kokkos)
    return()
  endif()
  if(backend STREQUAL CHECKED)
    set(level -Og)
    set(checks -fsanitize=address,bounds-strict -fno-sanitize-recover=all)
    if(NOT CMAKE_CXX_COMPILER_ID STREQUAL GNU)
      string(REPLACE bounds-strict array-bounds checks "${checks}")
    endif()
    target_compile_definitions(${target} PRIVATE BOWSHOCK_CHECK_BOUNDS)
    target_compile_options(${target} PRIVATE ${checks} -g1)
    target_link_options(${target} INTERFACE ${checks})
  endif()
  bowshock_compile_options(${target} ${level})
  target_link_libraries(${target} PUBLIC bowshock_core)
  if(backend STREQUAL EMULATED)
    find_package(Boost 1.69 REQUIRED COMPONENTS context)
    target_compile_definitions(${target} PRIVATE BOWSHOCK_EMULATED_GPU)
    target_link_libraries(${target} PUBLIC Boost::context)
  else()
    target_link_libraries(${target} PUBLIC bowshock_linear_algebra)
    if(BOWSHOCK_THREAD_MAPPING)
      target_compile_definitions(${target} PRIVATE BOWSHOCK_THREAD_MAPPING)
    endif()
  endif()
endfunction()

# Sets SHARED and PER_MODEL to the kernels' sources for BACKEND; see kernels/this_model.hpp.
function(bowshock_kernel_sources backend shared per_model)
  file(GLOB_RECURSE sources CONFIGURE_DEPENDS RELATIVE ${PROJECT_SOURCE_DIR}
    ${PROJECT_SOURCE_DIR}/kernels/*.cpp)
  set(other_backend emulator)
  if(backend STREQUAL EMULATED)
    set(other_backend kokkos)
  endif()
  set(other_mapping "chains|packs")
  if(backend MATCHES "TRILINOS|CHECKED" AND NOT BOWSHOCK_THREAD_MAPPING
      AND NOT Kokkos_DEVICES MATCHES "CUDA|HIP")
    set(other_mapping "wavefronts|threads")
  endif()
  list(FILTER sources EXCLUDE REGEX "/(${other_backend}|${other_mapping})/")
  list(TRANSFORM sources PREPEND ${PROJECT_SOURCE_DIR}/)
  bowshock_split_sources("${sources}" once each)
  set(${shared} ${once} PARENT_SCOPE)
  set(${per_model} ${each} PARENT_SCOPE)
endfunction()

function(bowshock_kernel_objects target backend)
  add_library(${target} OBJECT ${ARGN})
  bowshock_device_code(${target} ${backend} -O3)
  if(backend STREQUAL TRILINOS)
    target_compile_options(${target} PRIVATE ${bowshock_kernel_tuning})
  endif()
  set_target_properties(${target} PROPERTIES BOWSHOCK_BACKEND ${backend})
endfunction()

# Makes TARGET, which holds the kernels of the models that the header LIST includes.
function(bowshock_model_kernels target backend list)
  bowshock_kernel_sources(${backend} shared per_model)
  bowshock_model_sources(${list} "${per_model}" sources)
  if(BOWSHOCK_FEWER_MODELS)
    # The two that are left have both counts of species and both of temperatures.
    list(FILTER sources EXCLUDE REGEX "/generated/reacting_(2_species_2t|5_species_1t)/")
  endif()
  bowshock_kernel_objects(${target} ${backend} ${sources} ${ARGN})
  list(FILTER sources INCLUDE REGEX "/generated/(equilibrium|reacting)_[^/]*/")
  if(backend STREQUAL CUDA)
    set_source_files_properties(${sources} PROPERTIES COMPILE_OPTIONS "${BOWSHOCK_REAL_GAS_CUDA_FLAGS}")
  elseif(CMAKE_CXX_COMPILER_ID STREQUAL GNU AND NOT BOWSHOCK_HAS_NVCC_WRAPPER)
    # GCC would optimise each level of inlining anew, which takes a real gas over twice as long.
    set(is_emulated $<STREQUAL:$<TARGET_PROPERTY:BOWSHOCK_BACKEND>,EMULATED>)
    set_source_files_properties(${sources} PROPERTIES
      COMPILE_DEFINITIONS BOWSHOCK_INLINE_LATE COMPILE_OPTIONS "-fno-early-inlining;$<${is_emulated}:-O1>")
  endif()
endfunction()

function(bowshock_kernels target backend)
  bowshock_kernel_sources(${backend} shared per_model)
  bowshock_model_kernels(${target} ${backend} ${PROJECT_SOURCE_DIR}/physics/models.hpp ${shared})
endfunction()
