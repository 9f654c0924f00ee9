#include "kernels/residual/face_kernel.hpp"

namespace bowshock {

void compute_face_fluxes(const Grid& grid, const Tiles& faces, const FaceInput& input) {
  static const std::string label = "bowshock::residual::face_flux";
  with_mapping(grid, [&](auto map) {
    launch_face_kernel<ValueMode<decltype(map)>, false>(label, grid, faces, input);
  });
}

void compute_boundary_fluxes(const Grid& grid, const Tiles& faces, const FaceInput& input,
                             double* records) {
  static const std::string label = "bowshock::residual::boundary_flux";
  with_mapping(grid, [&](auto map) {
    launch_face_kernel<ValueMode<decltype(map)>, true>(label, grid, faces, input, records);
  });
}

}  // namespace bowshock
