#include "kernels/residual/lean_face_kernel.hpp"

namespace bowshock {

void compute_face_flux_slopes(const Grid& grid, const Tiles& faces, const FaceInput& input) {
  static const std::string label = "bowshock::product::face_flux";
  if (launch_lean_face_kernel<SlopeMode, false>(label, grid, faces, input)) return;
  launch_face_kernel<SlopeMode<DefaultMapping>, false>(label, grid, faces, input);
}

void compute_boundary_flux_slopes(const Grid& grid, const Tiles& faces, const FaceInput& input) {
  static const std::string label = "bowshock::product::boundary_flux";
  if (launch_lean_face_kernel<SlopeMode, true>(label, grid, faces, input)) return;
  launch_face_kernel<SlopeMode<DefaultMapping>, true>(label, grid, faces, input);
}

}  // namespace bowshock
