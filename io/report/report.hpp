#pragma once

#include <string>

#include "io/case/load_case.hpp"
#include "io/output/run_record.hpp"
#include "io/report/picture.hpp"

namespace bowshock {

/// One page that needs no other file and runs no script.
std::string report_html(const RunRecord& record, const Problem& problem, const Picture& picture);

}  // namespace bowshock
