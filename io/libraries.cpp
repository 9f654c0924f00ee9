#include "io/libraries.hpp"

#include <H5pubconf.h>
#include <vtkVersionMacros.h>

namespace bowshock {

std::string describe_file_libraries() { return "HDF5 " H5_VERSION "\nVTK " VTK_VERSION "\n"; }

}  // namespace bowshock
