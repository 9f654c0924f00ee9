# Finds the libraries we build on and groups them into imported targets, whose headers count as
# system headers.

set(MPI_CXX_SKIP_MPICXX ON)
find_package(Threads REQUIRED)
find_package(MPI REQUIRED COMPONENTS C CXX)
set(trilinos_packages Kokkos KokkosKernels Teuchos Belos)
if(BOWSHOCK_IFPACK)
  list(APPEND trilinos_packages Tpetra Ifpack2)
endif()
find_package(Trilinos REQUIRED COMPONENTS ${trilinos_packages})
if(BOWSHOCK_BACKEND AND NOT BOWSHOCK_BACKEND IN_LIST Kokkos_DEVICES)
  message(FATAL_ERROR "The Kokkos in ${Trilinos_DIR} has ${Kokkos_DEVICES} but not "
    "${BOWSHOCK_BACKEND}; point CMAKE_PREFIX_PATH at a Trilinos that was built for it.")
endif()
find_package(LAPACK REQUIRED)
if(TARGET HDF5::all_libs)  # The one that Trilinos links; a search may find a serial one first.
  get_target_property(HDF5_INCLUDE_DIRS HDF5::all_libs INTERFACE_INCLUDE_DIRECTORIES)
  find_file(HDF5_SETTINGS H5pubconf.h PATHS ${HDF5_INCLUDE_DIRS} NO_DEFAULT_PATH REQUIRED)
  file(STRINGS ${HDF5_SETTINGS} HDF5_IS_PARALLEL REGEX "^#define H5_HAVE_PARALLEL 1")
  set(HDF5_LIBRARIES HDF5::all_libs)
else()
  set(HDF5_PREFER_PARALLEL ON)
  find_package(HDF5 REQUIRED COMPONENTS C)
endif()
if(NOT HDF5_IS_PARALLEL)
  message(FATAL_ERROR "Bowshock needs an HDF5 built with MPI; point HDF5_ROOT at one.")
endif()
find_package(VTK 9 QUIET REQUIRED COMPONENTS CommonCore CommonDataModel IOCore IOXML)
find_package(muparser REQUIRED)
find_package(tomlplusplus REQUIRED)
find_package(yaml-cpp REQUIRED)
find_package(fmt REQUIRED)
find_package(PNG REQUIRED)
find_package(ZLIB REQUIRED)

function(bowshock_group name)
  cmake_parse_arguments(PARSE_ARGV 1 group "" "" "INCLUDE;LINK")
  add_library(${name} INTERFACE IMPORTED GLOBAL)
  target_include_directories(${name} INTERFACE ${group_INCLUDE})
  target_link_libraries(${name} INTERFACE ${group_LINK})
endfunction()

# For libraries that come without a CMake package.
function(bowshock_find name header)
  find_path(${name}_INCLUDE_DIR ${header} PATH_SUFFIXES ${name} REQUIRED)
  set(found)
  foreach(library IN LISTS ARGN)
    find_library(${library}_LIBRARY ${library} REQUIRED)
    list(APPEND found ${${library}_LIBRARY})
  endforeach()
  bowshock_group(bowshock_${name} INCLUDE ${${name}_INCLUDE_DIR} LINK ${found})
endfunction()

bowshock_find(scotch ptscotch.h ptscotch scotch ptscotcherr)
bowshock_find(cgns cgnslib.h cgns)

if(TARGET Kokkos::all_libs)  # Trilinos 14 and later
  bowshock_group(bowshock_kokkos LINK Kokkos::all_libs)
  bowshock_group(bowshock_linear_algebra LINK KokkosKernels::all_libs LAPACK::LAPACK)
  bowshock_group(bowshock_trilinos LINK Trilinos::all_selected_libs)
else()
  bowshock_group(bowshock_kokkos INCLUDE ${Trilinos_INCLUDE_DIRS} LINK ${Kokkos_LIBRARIES})
  if(NOT Kokkos_DEVICES STREQUAL SERIAL)  # This target carries the back end's compiler options.
    target_link_libraries(bowshock_kokkos INTERFACE Kokkos::kokkos)
  endif()
  bowshock_group(bowshock_linear_algebra LINK ${KokkosKernels_LIBRARIES} LAPACK::LAPACK)
  bowshock_group(bowshock_trilinos
    INCLUDE ${Trilinos_TPL_INCLUDE_DIRS} LINK ${Trilinos_LIBRARIES} ${Trilinos_TPL_LIBRARIES})
endif()

bowshock_group(bowshock_file_formats
  INCLUDE ${HDF5_INCLUDE_DIRS}
  LINK ${HDF5_LIBRARIES} bowshock_cgns tomlplusplus::tomlplusplus ${YAML_CPP_LIBRARIES} PNG::PNG
       ZLIB::ZLIB VTK::CommonCore VTK::CommonDataModel VTK::IOCore VTK::IOXML)
