#include <fstream>
#include <iterator>

#include "test/fuzz/fuzzer.hpp"
#include "test/io/case_trial.hpp"
#include "test/support/cases.hpp"

namespace bowshock::fuzz {

void write_seeds(const std::filesystem::path& folder) {
  case_file::Draft draft = case_file::read_draft(test::elaborate_case, "case.toml", {});
  std::ofstream(folder / "cylinder") << test::cylinder_case << "#--set scheme.order=3";
  std::ofstream(folder / "elaborate") << test::elaborate_case;
  std::ofstream(folder / "every-key") << filled_in_case(draft);
}

void read(const std::filesystem::path& file) {
  std::ifstream stream(file, std::ios::binary);
  test::try_case({std::istreambuf_iterator<char>(stream), {}});
}

}  // namespace bowshock::fuzz
