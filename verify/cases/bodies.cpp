#include "verify/cases/bodies.hpp"

#include <fmt/core.h>

#include <fstream>

#include "core/basis/polynomials.hpp"
#include "driver/bow_shock.hpp"
#include "io/output/coefficients.hpp"
#include "verify/cases/temporary_folder.hpp"

namespace bowshock::verify {

Outline& Outline::arc(double radius, double final_angle) {
  const auto spoke = [&](double angle) {
    return radius * Point{-std::sin(radians(angle)), std::cos(radians(angle)), 0.0};
  };
  const Point center = points_.back() - spoke(angle_);
  const int steps = static_cast<int>(std::ceil((angle_ - final_angle) / 2.0));
  for (int i = 1; i <= steps; ++i)
    points_.push_back(center + spoke(angle_ + (final_angle - angle_) * i / steps));
  return corner(final_angle);
}

Outline& Outline::line(double length) {
  points_.push_back(points_.back() +
                    length * Point{std::cos(radians(angle_)), std::sin(radians(angle_)), 0.0});
  return *this;
}

Outline& Outline::line_to(double radius) {
  return line((radius - points_.back()[1]) / std::sin(radians(angle_)));
}

Outline& Outline::corner(double angle) {
  angle_ = angle;
  return *this;
}

Outline Outline::ellipse(double along, double across) {
  Outline outline;
  for (int angle = 2; angle <= 90; angle += 2)
    outline.points_.push_back(
        {along * (1.0 - std::cos(radians(angle))), across * std::sin(radians(angle)), 0.0});
  return outline;
}

Outline Outline::capsule() {
  constexpr double nose = 4.694;
  constexpr double shoulder = 0.196;
  constexpr double radius = 1.956;
  return Outline()
      .arc(nose, std::acos((radius - shoulder) / (nose - shoulder)) * 180.0 / pi)
      .arc(shoulder, 0.0);
}

std::string Outline::csv() const {
  std::string text = "x,y\n";
  for (const Point& point : points_) text += fmt::format("{},{}\n", point[0], point[1]);
  return text;
}

std::string Outline::stl(bool is_quarter, double width) const {
  constexpr int step = 5;
  std::string text = "solid body\n";
  const auto add = [&](const std::array<std::pair<std::size_t, int>, 3>& corners) {
    text += "facet normal 0 0 0\nouter loop\n";
    for (const auto& [i, angle] : corners) {
      text +=
          fmt::format("vertex {} {} {}\n", points_[i][0], points_[i][1] * std::cos(radians(angle)),
                      width * points_[i][1] * std::sin(radians(angle)));
    }
    text += "endloop\nendfacet\n";
  };
  for (std::size_t i = 0; i + 1 < points_.size(); ++i) {
    for (int angle = 0; angle < (is_quarter ? 90 : 180); angle += step) {
      if (i > 0) add({{{i, angle}, {i, angle + step}, {i + 1, angle + step}}});
      add({{{i, angle}, {i + 1, angle + step}, {i + 1, angle}}});
    }
  }
  return text + "endsolid body\n";
}

BodyCase BodyCase::with(const std::vector<std::string>& more) const {
  BodyCase other = *this;
  other.keys.insert(other.keys.end(), more.begin(), more.end());
  return other;
}

namespace {

std::pair<std::string, Outline> random_outline(int number, Dice& dice) {
  // Each number is drawn in a statement of its own, so that their order is fixed.
  const double size = dice.scale(0.2, 2.0);
  const double first = dice.between(0.0, 1.0);
  const double second = dice.between(0.0, 1.0);
  if (number % 4 == 0) {
    const double angle = 7.0 + 38.0 * first;
    const double nose = 0.15 + 0.45 * second;
    return {fmt::format("sphere-cone of {:.0f} degrees, bluntness {:.2f}", angle, nose),
            Outline().arc(nose * size, angle).line_to(size)};
  }
  if (number % 4 == 1) {
    const double nose = 1.3 + 1.7 * first;
    const double shoulder = 0.06 + 0.14 * second;
    return {fmt::format("capsule, radii {:.2f} and {:.2f}", nose, shoulder),
            Outline()
                .arc(nose * size, std::acos((1.0 - shoulder) / (nose - shoulder)) * 180.0 / pi)
                .arc(shoulder * size, 0.0)};
  }
  if (number % 4 == 2) {
    const double length = 0.5 * std::pow(5.0, first);
    return {fmt::format("ellipsoid, length {:.2f}", length), Outline::ellipse(length * size, size)};
  }
  const double fore = 12.0 + 13.0 * first;
  // Every other one is concave.
  const double aft = fore + (number % 8 == 3 ? -1.0 : 1.0) * (4.0 + 4.0 * second);
  return {fmt::format("biconic of {:.0f} and {:.0f} degrees", fore, aft),
          Outline().arc(0.25 * size, fore).line_to(0.65 * size).corner(aft).line_to(size)};
}

}  // namespace

BodyCase random_body(int number, Dice& dice) {
  const auto [name, outline] = random_outline(number, dice);
  const bool is_3d = number % 5 == 4;
  const bool is_real = number % 5 == 2 || number % 20 == 0;
  // Faster air would ionise, which its models leave out.
  const double mach = is_real ? dice.between(10.0, 25.0) : dice.scale(3.0, 30.0);
  const double altitude = std::min(dice.between(25e3, 45e3) + 1e3 * mach, 70e3);
  const double incidence = is_3d ? dice.between(5.0, 25.0) : 0.0;
  const double wall = dice.between(300.0, 120.0 * std::min(mach, 12.0));
  const char* gas = !is_real ? "perfect" : number % 3 == 0 ? "equilibrium-air" : "reacting";
  return {
      fmt::format("{}; Mach {:.1f}, {:.0f} km{}{}", name, mach, altitude / 1e3,
                  is_3d ? fmt::format(", at {:.0f} degrees", incidence) : "",
                  is_real ? std::string(", ") + gas : ""),
      is_3d ? outline.stl(false, number % 4 == 2 ? 1.4 : 1.0) : outline.csv(),
      {fmt::format("physics.axisymmetric={}", !is_3d), fmt::format("gas.model={}", gas),
       fmt::format("freestream.mach={}", mach), fmt::format("freestream.altitude={}", altitude),
       fmt::format("freestream.angle_of_attack={}", incidence),
       "boundary.wall.type=isothermal-wall", fmt::format("boundary.wall.temperature={}", wall)}};
}

SolvedBody::SolvedBody(const BodyCase& body, const SolvedBody* earlier) {
  MPI_Comm comm = MPI_COMM_WORLD;
  const TemporaryFolder folder;
  std::ofstream(folder.path + "/body") << body.shape;
  std::ofstream(folder.path + "/case.toml") << "mesh.body = \"body\"\n";
  problem = load_problem(folder.path + "/case.toml", body.keys, comm);
  RunOptions options;
  if (earlier != nullptr && earlier->result.shock && problem.fits_shock &&
      layers_of(problem, problem.part, comm)->follow(*earlier->result.shock))
    options.first_guess = &earlier->result.solution;
  result = run_fitted_or_captured(problem, options, comm);

  std::vector<SurfacePoint>& points = result.boundaries[0].surface;
  int count = static_cast<int>(points.size());
  MPI_Bcast(&count, 1, MPI_INT, 0, comm);
  points.resize(count);
  MPI_Bcast(points.data(), count * static_cast<int>(sizeof(SurfacePoint)), MPI_BYTE, 0, comm);
}

WallResults SolvedBody::wall_results() const {
  const ErrorBars bars = wall().errors.value_or(ErrorBars{NAN, NAN, NAN, NAN, NAN});
  return {{load_coefficients(wall().loads, problem).cd.value_or(NAN), bars.cd.value_or(NAN)},
          {wall().loads.heat_rate, bars.heat_rate},
          {wall().peak->value, wall().peak->error.value_or(NAN)},
          wall().surface};
}

WallResults SolvedBody::wall_results_at(const SolvedBody& lower) const {
  WallResults results = wall_results();
  if (result.elements != lower.result.elements) return results;
  std::vector<double> values;
  for (const SurfacePoint& point : results.points) values.push_back(point.heat_flux);
  const auto points_of = [](const SolvedBody& body) {
    return make_points(PointSet::gauss_legendre, body.result.order + 1);
  };
  values = apply_tensor(interpolation_matrix(points_of(*this), points_of(lower)),
                        problem.part.mesh.dim - 1, values);
  results.points = lower.wall().surface;
  for (std::size_t p = 0; p < values.size(); ++p) results.points[p].heat_flux = values[p];
  return results;
}

}  // namespace bowshock::verify
