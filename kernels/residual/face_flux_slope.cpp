#include "kernels/residual/lean_face_kernel.hpp"
#include "kernels/this_model.hpp"

namespace bowshock::face_flux_slope_kernels {
namespace {

void launch_between(const Grid& grid, const Tiles& faces, const FaceInput& input) {
  static const std::string label = "bowshock::product::face_flux";
  if (launch_lean_face_kernel<this_model::Equations, SlopeMode, false>(label, grid, faces, input))
    return;
  launch_face_kernel<this_model::Equations, SlopeMode<DefaultMapping>, false>(label, grid, faces,
                                                                              input);
}

void launch_on_boundaries(const Grid& grid, const Tiles& faces, const FaceInput& input) {
  static const std::string label = "bowshock::product::boundary_flux";
  if (launch_lean_face_kernel<this_model::Equations, SlopeMode, true>(label, grid, faces, input))
    return;
  launch_face_kernel<this_model::Equations, SlopeMode<DefaultMapping>, true>(label, grid, faces,
                                                                             input);
}

[[maybe_unused]] const bool is_added =
    compute_face_flux_slopes.add(this_model::model, launch_between) &&
    compute_boundary_flux_slopes.add(this_model::model, launch_on_boundaries);

}  // namespace
}  // namespace bowshock::face_flux_slope_kernels
