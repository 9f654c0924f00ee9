#include "kernels/residual/face_kernel.hpp"

namespace bowshock {

void compute_face_flux_slopes(const Grid& grid, const Tiles& faces, const FaceInput& input) {
  static const std::string label = "bowshock::product::face_flux";
  launch_face_kernel<SlopeMode<DefaultMapping>, false>(label, grid, faces, input);
}

void compute_boundary_flux_slopes(const Grid& grid, const Tiles& faces, const FaceInput& input) {
  static const std::string label = "bowshock::product::boundary_flux";
  launch_face_kernel<SlopeMode<DefaultMapping>, true>(label, grid, faces, input);
}

}  // namespace bowshock
