#include "apps/command.hpp"

#include <mpi.h>

#include <CLI/CLI.hpp>
#include <iostream>
#include <new>

#include "core/collective.hpp"
#include "core/error.hpp"
#include "io/output/files.hpp"

namespace bowshock {
namespace {

template <class Value>
constexpr bool is_list = false;
template <class Item>
constexpr bool is_list<std::vector<Item>> = true;

template <class Value>
CLI::Option* add_option(CLI::App& app, const std::string& name, Value& value,
                        const std::string& help) {
  CLI::Option* option = app.add_option(name, value, help);
  // One word for each --set, or the list would swallow the case file that follows it.
  if (std::is_same_v<Value, std::vector<std::string>> && option->nonpositional()) {
    option->allow_extra_args(false);
  }
  option->transform(
      [](const std::string& word) { return word.rfind(" [", 0) == 0 ? word.substr(1) : word; });
  if constexpr (!is_list<Value>) option->capture_default_str();
  return option;
}

/// Last first, as CLI11 wants them. It would take "[1, 2]" for two words, so a space that
/// `add_option` removes again goes in front.
std::vector<std::string> words_to_parse(int argc, char** argv) {
  std::vector<std::string> words;
  for (int i = argc - 1; i > 0; --i)
    words.push_back((argv[i][0] == '[' ? " " : "") + std::string(argv[i]));
  return words;
}

/// The other ranks may be waiting for this one, so it has to take them with it.
int abandon(const std::string& message) {
  std::cerr << "error: " << message << std::endl;
  if (size_of(MPI_COMM_WORLD) > 1) MPI_Abort(MPI_COMM_WORLD, exit_status::failure);
  return exit_status::failure;
}

}  // namespace

Command Command::subcommand(const std::string& name, const std::string& help) {
  app_->require_subcommand(0, 1);
  return {*app_->add_subcommand(name, help)->require_subcommand(0, 0), *chosen_};
}

template <class Value>
Command& Command::option(const std::string& name, Value& value, const std::string& help) {
  add_option(*app_, name, value, help);
  return *this;
}

template <class Value>
Command& Command::required(const std::string& name, Value& value, const std::string& help) {
  add_option(*app_, name, value, help)->required()->default_str("");
  return *this;
}

#define BOWSHOCK_OPTION_TYPE(Value)                                                  \
  template Command& Command::option(const std::string&, Value&, const std::string&); \
  template Command& Command::required(const std::string&, Value&, const std::string&)
BOWSHOCK_OPTION_TYPE(std::string);
BOWSHOCK_OPTION_TYPE(int);
BOWSHOCK_OPTION_TYPE(double);
BOWSHOCK_OPTION_TYPE(std::vector<std::string>);
BOWSHOCK_OPTION_TYPE(std::vector<int>);
BOWSHOCK_OPTION_TYPE(std::vector<double>);

Command& Command::flag(const std::string& name, bool& value, const std::string& help) {
  app_->add_flag(name, value, help);
  return *this;
}

Command& Command::version(const std::string& text) {
  app_->set_version_flag("--version", text);
  return *this;
}

Command& Command::footer(const std::string& text) {
  app_->footer(text);
  return *this;
}

void Command::action(const Action& run) {
  app_->callback([chosen = chosen_, run] { *chosen = run; });
}

int run_command_line(int argc, char** argv, const std::function<void(Command&)>& describe) {
  CLI::App app("Implicit high-order flux reconstruction for compressible flow", "bowshock");
  Command::Action chosen;
  Command root(app, chosen);
  describe(root);

  const bool speaks = rank_of(MPI_COMM_WORLD) == 0;
  try {
    app.parse(words_to_parse(argc, argv));
    if (chosen) return chosen();
    if (speaks) std::cerr << app.help();
    return exit_status::bad_input;
  } catch (const CLI::ParseError& error) {
    if (speaks) app.exit(error);
    return error.get_exit_code() == 0 ? exit_status::success : exit_status::bad_input;
  } catch (const InputError& error) {
    if (speaks) std::cerr << "error: " << error.what() << std::endl;
    return exit_status::bad_input;
  } catch (const OutputError& error) {
    if (speaks) std::cerr << "error: " << error.what() << std::endl;
    return exit_status::failure;
  } catch (const std::bad_alloc&) {
    return abandon("out of memory; `bowshock check` tells how much a case needs");
  } catch (const std::exception& error) {
    return abandon(error.what());
  }
}

}  // namespace bowshock
