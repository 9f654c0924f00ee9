#include "kernels/residual/lean_face_kernel.hpp"

namespace bowshock {

void compute_face_fluxes(const Grid& grid, const Tiles& faces, const FaceInput& input) {
  static const std::string label = "bowshock::residual::face_flux";
  if (launch_lean_face_kernel<ValueMode, false>(label, grid, faces, input)) return;
  with_mapping(grid, [&](auto map) {
    launch_face_kernel<ValueMode<decltype(map)>, false>(label, grid, faces, input);
  });
}

void compute_boundary_fluxes(const Grid& grid, const Tiles& faces, const FaceInput& input,
                             double* records) {
  static const std::string label = "bowshock::residual::boundary_flux";
  if (launch_lean_face_kernel<ValueMode, true>(label, grid, faces, input, records)) return;
  with_mapping(grid, [&](auto map) {
    launch_face_kernel<ValueMode<decltype(map)>, true>(label, grid, faces, input, records);
  });
}

}  // namespace bowshock
