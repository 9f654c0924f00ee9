#include "io/report/report.hpp"

#include <fmt/core.h>

#include <cmath>

#include "core/version.hpp"
#include "io/case/keys.hpp"
#include "io/output/coefficients.hpp"
#include "io/output/files.hpp"
#include "io/report/chart.hpp"

namespace bowshock {
namespace {

constexpr const char* style = R"(
body{font:15px/1.5 system-ui,sans-serif;color:#1c2330;background:#fff;max-width:1000px;
 margin:2em auto;padding:0 1em}
h1{margin-bottom:0} h2{margin-top:1.6em;border-bottom:1px solid #ddd}
.converged{color:#007a56} .stopped{color:#a86500} .diverged{color:#c0281c}
.warning{background:#fff4dc;border-left:4px solid #e69f00;padding:.5em .8em}
.table{overflow-x:auto} table{border-collapse:collapse;font-variant-numeric:tabular-nums}
th,td{padding:.25em .9em;text-align:right;border-bottom:1px solid #eee}
th:first-child,td:first-child{text-align:left;padding-left:0}
.charts{display:grid;grid-template-columns:repeat(auto-fill,minmax(min(100%,420px),1fr));gap:1em}
figure{margin:0;text-align:center} img{max-width:100%}
.scale{display:inline-block;width:12em;height:.8em} pre{background:#f5f6f8;padding:1em;overflow:auto}
)";

using Row = std::vector<std::string>;

std::string table(const std::vector<Row>& rows) {
  std::string html;
  for (const Row& row : rows) {
    const char* tag = html.empty() ? "th" : "td";
    html += "<tr>";
    for (const std::string& cell : row)
      html += fmt::format("<{0}>{1}</{0}>", tag, escape_markup(cell));
    html += "</tr>\n";
  }
  return "<div class=\"table\"><table>" + html + "</table></div>\n";
}

std::string number(const Cell& value, const Cell& error = {}) {
  if (!value || !std::isfinite(*value)) return "–";
  const std::string text = fmt::format("{:.6g}", *value + 0.0);
  return error.value_or(0.0) > 0.0 ? fmt::format("{} ± {:.2g}", text, *error) : text;
}

std::string overview(const RunRecord& record) {
  const Outcome& outcome = record.outcome;
  std::string html = fmt::format(R"(<p><b class="{0}">{0}</b> {1}</p>)", record.status_word(),
                                 escape_markup(outcome.reason));
  for (const std::string& warning : record.warning_texts()) {
    html += "<p class=\"warning\">" + escape_markup(warning) + "</p>\n";
  }
  return html +
         table(
             {{"Elements", "Order", "Unknowns", "Iterations", "Residual", "Seconds", "Memory, MB",
               "Ranks"},
              {std::to_string(record.elements), std::to_string(record.order),
               std::to_string(record.unknowns), std::to_string(outcome.progress.iteration),
               fmt::format("{:.1e}", outcome.residual), fmt::format("{:.1f}", record.wall_seconds),
               fmt::format("{:.0f}", record.peak_memory_mb), std::to_string(record.ranks)}});
}

std::string loads(const RunRecord& record, const Problem& problem) {
  const bool is_plane = problem.part.mesh.dim == 2 && !problem.settings.physics.axisymmetric;
  std::vector<Row> rows{{"Boundary", "Type", "cd", "cl", "cm", "Heat rate, W",
                         "Peak heat flux, W/m²", "Mass flow, kg/s"}};
  for (std::size_t b = 0; b < record.boundaries.size(); ++b) {
    const BoundaryRecord& boundary = record.boundaries[b];
    const BoundarySettings& settings = problem.settings.boundaries[b];
    const auto [cd, cl, cm] =
        is_wall(settings.type) ? load_coefficients(boundary.loads, problem) : LoadCoefficients{};
    const std::optional<ErrorBars>& errors = boundary.errors;
    const ErrorBars bars = errors.value_or(ErrorBars());
    rows.push_back(
        {settings.name, settings.type->word, number(cd, bars.cd), number(cl, bars.cl),
         number(cm, bars.cm),
         number(boundary.loads.heat_rate, errors ? std::optional(bars.heat_rate) : std::nullopt),
         boundary.peak ? number(boundary.peak->value, boundary.peak->error) : "",
         number(boundary.loads.mass_flow)});
  }
  return "<h2>Loads</h2>" + table(rows) +
         fmt::format("<p>Heat and mass are positive out of the gas{}. {}.</p>\n",
                     is_plane ? ", per metre of depth" : "",
                     record.no_error_bars.empty()
                         ? "A ± figure estimates the numerical error; it is not a bound"
                         : "There are no error bars: " + escape_markup(record.no_error_bars));
}

std::string convergence(const RunRecord& record, const Settings& settings) {
  const bool is_steady = settings.solver.mode == SolverMode::steady;
  Chart chart{"Iteration", is_steady ? "Relative residual" : "Rate of change"};
  chart.logarithmic = true;
  for (const HistoryPoint& point : record.history) {
    const std::string name = fmt::format("P{}", point.order);
    if (chart.series.empty() || chart.series.back().name != name) chart.series.push_back({name});
    chart.series.back().x.push_back(point.iteration);
    chart.series.back().y.push_back(point.residual);
  }
  return "<h2>Convergence</h2><div class=\"charts\">" + draw_chart(chart) + "</div>\n";
}

/// Against the distance along the wall in 2D, and along the stream in 3D.
Chart wall_chart(const RunRecord& record, const Problem& problem, const std::string& label,
                 double (*value_of)(const SurfacePoint&)) {
  const bool is_3d = problem.part.mesh.dim == 3;
  const Point& velocity = problem.settings.freestream.velocity;
  const Point downstream = norm(velocity) > 0 ? (1 / norm(velocity)) * velocity : Point{1, 0, 0};
  Chart chart{is_3d ? "Position along the stream, m" : "Distance along the wall, m", label};
  chart.scattered = is_3d;
  for (std::size_t b = 0; b < record.boundaries.size(); ++b) {
    const std::vector<SurfacePoint>& surface = record.boundaries[b].surface;
    Chart::Series series{problem.settings.boundaries[b].name};
    double distance = 0.0;
    bool is_zero = true;
    for (std::size_t p = 0; p < surface.size(); ++p) {
      if (p > 0) distance += norm(surface[p].position - surface[p - 1].position);
      series.x.push_back(is_3d ? dot(surface[p].position, downstream) : distance);
      series.y.push_back(value_of(surface[p]));
      is_zero = is_zero && series.y.back() == 0.0;
    }
    if (!is_zero) chart.series.push_back(series);
  }
  return chart;
}

std::string walls(const RunRecord& record, const Problem& problem) {
  using Quantity = std::pair<const char*, double (*)(const SurfacePoint&)>;
  std::string charts;
  for (const auto& [label, value_of] : std::vector<Quantity>{
           {"Pressure, Pa", [](const SurfacePoint& at) { return at.pressure; }},
           {"Heat flux, W/m²", [](const SurfacePoint& at) { return at.heat_flux; }},
           {"Shear stress, Pa", [](const SurfacePoint& at) { return norm(at.shear); }},
           {"Temperature, K", [](const SurfacePoint& at) { return at.temperature; }}}) {
    const Chart chart = wall_chart(record, problem, label, value_of);
    if (!chart.series.empty()) charts += draw_chart(chart);
  }
  return charts.empty() ? "" : "<h2>Walls</h2><div class=\"charts\">" + charts + "</div>\n";
}

}  // namespace

std::string report_html(const RunRecord& record, const Problem& problem, const Picture& picture) {
  const std::string title = escape_markup(problem.file);
  return fmt::format(R"(<!DOCTYPE html>
<html lang="en"><head><meta charset="utf-8">
<meta name="viewport" content="width=device-width,initial-scale=1">
<title>{0}</title><style>{1}</style></head><body>
<h1>{0}</h1>
)",
                     title, style) +
         overview(record) + "<h2>Flow</h2>" + picture_figure(picture) + loads(record, problem) +
         walls(record, problem) + convergence(record, problem.settings) +
         fmt::format(
             "<details><summary>The case as run by Bowshock {}</summary><pre>{}</pre>"
             "</details>\n</body></html>\n",
             version(), escape_markup(problem.filled_in));
}

}  // namespace bowshock
