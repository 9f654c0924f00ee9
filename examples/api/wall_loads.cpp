// Solves a case and prints the drag and heat rate of each wall.

#include <bowshock/bowshock.hpp>
#include <iostream>

int main(int argc, char** argv) {
  if (argc < 2) {
    std::cerr << "usage: wall_loads CASE.toml [KEY=VALUE]...\n";
    return 2;
  }
  try {
    bowshock::Flow flow(argv[1], std::vector<std::string>(argv + 2, argv + argc));
    const bowshock::Results results = flow.solve();
    for (const auto& [name, boundary] : results.boundaries) {
      if (boundary.points.empty()) continue;
      std::cout << name << ": cd " << boundary.cd.value_or(0.0) << ", heat rate "
                << boundary.heat_rate << " W\n";
    }
    return results.converged ? 0 : 3;
  } catch (const std::runtime_error& error) {
    std::cerr << error.what() << '\n';
    return 2;
  }
}
