#pragma once

#include <string>

#include "verify/report.hpp"
#include "verify/trial.hpp"

namespace bowshock::verify {

/// Counts how often error bars tell the truth. A missing bar counts against both marks.
class BarTally {
 public:
  void add(const WallResults& results, const WallResults& truth);
  void add_drag(const WithBar& drag, double truth);
  /// Writes the table NAME-bars.
  void conclude(Report& report, const std::string& name) const;

 private:
  /// A wall's points share one case between them.
  struct Count {
    double cases = 0.0;
    double covering = 0.0;
    double tight = 0.0;

    void add(const WithBar& result, double truth, double scale, double weight = 1.0);
  };

  Count drag_;
  Count heat_rate_;
  Count peak_;
  Count points_;
};

}  // namespace bowshock::verify
