#include "kernels/residual/lean_face_kernel.hpp"
#include "kernels/this_model.hpp"

namespace bowshock::face_flux_kernels {
namespace {

void launch_between(const Grid& grid, const Tiles& faces, const FaceInput& input) {
  static const std::string label = "bowshock::residual::face_flux";
  if (launch_lean_face_kernel<this_model::Equations, ValueMode, false>(label, grid, faces, input))
    return;
  with_mapping<!is_real_gas>(grid, [&](auto map) {
    launch_face_kernel<this_model::Equations, ValueMode<decltype(map)>, false>(label, grid, faces,
                                                                               input);
  });
}

void launch_on_boundaries(const Grid& grid, const Tiles& faces, const FaceInput& input,
                          double* records) {
  static const std::string label = "bowshock::residual::boundary_flux";
  if (launch_lean_face_kernel<this_model::Equations, ValueMode, true>(label, grid, faces, input,
                                                                      records))
    return;
  with_mapping<!is_real_gas>(grid, [&](auto map) {
    launch_face_kernel<this_model::Equations, ValueMode<decltype(map)>, true>(label, grid, faces,
                                                                              input, records);
  });
}

[[maybe_unused]] const bool is_added =
    compute_face_fluxes.add(this_model::model, launch_between) &&
    compute_boundary_fluxes.add(this_model::model, launch_on_boundaries);

}  // namespace
}  // namespace bowshock::face_flux_kernels
