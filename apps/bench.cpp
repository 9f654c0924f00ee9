#include <algorithm>
#include <iostream>
#include <map>
#include <memory>

#include "apps/commands.hpp"
#include "bench/benchmarks.hpp"
#include "core/choices.hpp"
#include "core/collective.hpp"
#include "core/error.hpp"

namespace bowshock {
namespace {

struct BenchArguments {
  std::string name = "kernels";
  bench::Options options;
  bool json = false;
};

int run_benchmark(const BenchArguments& arguments) {
  const std::map<std::string, decltype(&bench::kernels)> benchmarks{
      {"kernels", bench::kernels},
      {"solves", bench::solves},
      {"gases", bench::gases},
      {"strong", bench::strong_scaling},
      {"weak", bench::weak_scaling}};
  const bench::Options& options = arguments.options;
  if (benchmarks.count(arguments.name) == 0) {
    throw InputError("there is no benchmark '" + arguments.name +
                     "'; choose kernels, solves, gases, strong or weak");
  }
  if (!std::all_of(options.orders.begin(), options.orders.end(),
                   [](int order) { return order >= 0 && order <= max_order; })) {
    throw InputError("--order must be 0 to 9");
  }
  if (!(options.size > 0.0 && options.size <= 1e4))
    throw InputError("--size must be above 0 and at most 10000");

  const std::vector<bench::Report> reports = benchmarks.at(arguments.name)(options);
  if (rank_of(options.comm) == 0)
    (arguments.json ? bench::print_json : bench::print_text)(reports, std::cout);
  return exit_status::success;
}

}  // namespace

void add_bench(Command& program) {
  const auto arguments = std::make_shared<BenchArguments>();
  program
      .subcommand("bench", "Time the kernels, whole solves, the gases, or strong or weak scaling")
      .option("name", arguments->name, "kernels (the default), solves, gases, strong or weak")
      .option("--order", arguments->options.orders, "One or more orders; 3 by default")
      .option("--size", arguments->options.size, "Multiplies the number of elements")
      .flag("--json", arguments->json, "Print JSON instead of tables")
      .action([arguments] { return run_benchmark(*arguments); });
}

}  // namespace bowshock
