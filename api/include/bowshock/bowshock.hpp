#pragma once

#include <array>
#include <map>
#include <memory>
#include <optional>
#include <string>
#include <vector>

/// Load a case, solve it, and read the results. All values are in SI units.
///
/// Under mpirun every rank makes the same calls. MPI and Kokkos are started on first use and
/// stopped at exit, unless the program has started them itself. Bad input throws
/// std::runtime_error, with the message that the command would print.
namespace bowshock {
inline namespace v0 {

using Vector3 = std::array<double, 3>;

struct WallPoint {
  Vector3 position{};
  double pressure = 0.0;
  double temperature = 0.0;
  /// Into the wall.
  double heat_flux = 0.0;
  Vector3 shear{};
};

/// Per unit depth in 2D, and over the full revolution when axisymmetric.
struct BoundaryResult {
  Vector3 force{};
  Vector3 moment{};
  /// Absent when the free stream is at rest.
  std::optional<double> cd;
  std::optional<double> cl;
  double heat_rate = 0.0;
  double mass_flow = 0.0;
  /// Of a wall, on rank 0; in order along it in 2D.
  std::vector<WallPoint> points;
};

struct Results {
  /// Or reached the end time.
  bool converged = false;
  /// Why not.
  std::string reason;
  int iterations = 0;
  double residual = 0.0;
  std::map<std::string, BoundaryResult> boundaries;
  std::vector<std::string> warnings;
};

struct GasState {
  double density = 0.0;
  Vector3 velocity{};
  double pressure = 0.0;
  double temperature = 0.0;
  double mach = 0.0;
};

struct SolveOptions {
  /// Where to write the files that `bowshock run` writes. Empty: nowhere.
  std::string output_directory;
  /// A checkpoint to go on from.
  std::string restart;
  /// Print progress to standard output.
  bool verbose = false;
};

class Flow {
 public:
  /// Reads and checks a case and its mesh. An override is KEY=VALUE, as in "scheme.order=3".
  explicit Flow(const std::string& case_file, const std::vector<std::string>& overrides = {});
  Flow(Flow&& other) noexcept;
  Flow& operator=(Flow&& other) noexcept;
  ~Flow();

  Results solve(const SolveOptions& options = {});
  /// The solved gas at each point, or nothing for a point outside the mesh.
  [[nodiscard]] std::vector<std::optional<GasState>> sample(
      const std::vector<Vector3>& points) const;

 private:
  struct State;
  std::unique_ptr<State> state_;
};

}  // namespace v0
}  // namespace bowshock
