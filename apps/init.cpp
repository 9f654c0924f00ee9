#include <fmt/core.h>

#include <memory>

#include "apps/commands.hpp"
#include "apps/examples.hpp"
#include "core/collective.hpp"
#include "core/error.hpp"
#include "io/case/load_case.hpp"
#include "io/case/problems.hpp"
#include "io/output/files.hpp"

namespace bowshock {
namespace {

namespace fs = std::filesystem;

const Example& find_example(const std::string& name) {
  std::vector<std::string> names;
  for (const Example& example : examples()) {
    if (example.name == name) return example;
    names.push_back(example.name);
  }
  throw InputError(
      fmt::format("no example is called \"{}\"; {}", name, case_file::suggest(name, names)));
}

void write_example(const Example& example, const fs::path& directory) {
  const fs::path case_path = directory / "case.toml";
  const fs::path mesh_path =
      directory / (example.contour.empty() ? example.name + ".msh" : example.contour_name);
  for (const fs::path& file : {case_path, mesh_path}) {
    if (exists(file)) throw InputError(file.string() + " exists already; name another folder");
  }
  create_directories(directory);
  write_text(case_path, example.text);
  if (example.contour.empty()) {
    save_mesh(example.mesh(read_case(case_path, {}, MPI_COMM_SELF).settings), mesh_path);
  } else {
    write_text(mesh_path, example.contour);
  }
  fmt::print("wrote {0} and {1}; to solve it:\n  bowshock run {0}\n", case_path.string(),
             mesh_path.string());
}

}  // namespace

void add_init(Command& program) {
  struct Arguments {
    std::string example;
    std::string directory;
  };
  const auto arguments = std::make_shared<Arguments>();
  std::string list = "Examples:";
  for (const Example& example : examples()) {
    list += fmt::format("\n  {:<12}{}", example.name, example.summary());
  }
  program.subcommand("init", "Write an example's commented case and its mesh")
      .option("example", arguments->example, "One of those below")
      .option("directory", arguments->directory, "By default, the example's name")
      .footer(list)
      .action([arguments, list] {
        if (arguments->example.empty()) throw InputError("name an example to write\n" + list);
        const Example& example = find_example(arguments->example);
        fail_together(MPI_COMM_WORLD, [&] {
          if (rank_of(MPI_COMM_WORLD) != 0) return;
          try {
            write_example(example,
                          arguments->directory.empty() ? example.name : arguments->directory);
          } catch (const std::runtime_error& error) {
            throw InputError(error.what());
          }
        });
        return exit_status::success;
      });
}

}  // namespace bowshock
