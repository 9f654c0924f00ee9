#include "io/output/files.hpp"

#include <fmt/core.h>

#include <cerrno>
#include <cmath>
#include <cstring>
#include <fstream>

#include "core/collective.hpp"
#include "core/error.hpp"

namespace bowshock {

void fail_to_write(const std::filesystem::path& file) {
  throw OutputError(fmt::format("cannot write {}: {}", file.string(), std::strerror(errno)));
}

void write_together(MPI_Comm comm, const std::function<void()>& work) {
  try {
    fail_together(comm, [&] {
      try {
        work();
      } catch (const std::runtime_error& error) {
        throw InputError(error.what());
      }
    });
  } catch (const InputError& error) {
    throw OutputError(error.what());
  }
}

void write_on_first_rank(MPI_Comm comm, const std::function<void()>& work) {
  write_together(comm, [&] {
    if (rank_of(comm) == 0) work();
  });
}

void replace_file(const std::filesystem::path& file,
                  const std::function<void(const std::filesystem::path&)>& write) {
  const std::filesystem::path partial = file.string() + partial_suffix;
  try {
    write(partial);
    rename(partial, file);
  } catch (const std::runtime_error&) {
    std::error_code ignored;
    remove(partial, ignored);
    throw;
  }
}

void write_text(const std::filesystem::path& file, const std::string& text) {
  replace_file(file, [&](const std::filesystem::path& partial) {
    std::ofstream stream(partial, std::ios::binary);
    stream << text;
    stream.close();
    if (!stream) fail_to_write(file);
  });
}

std::string file_name_part(const std::string& name) {
  constexpr std::size_t max_length = 180;  // File systems allow 255 bytes.
  std::string part;
  for (const unsigned char character : name) {
    const bool is_special = character < ' ' || std::strchr(R"(/\%:*?"<>|)", character) != nullptr;
    part += is_special ? fmt::format("%{:02X}", character)
                       : std::string(1, static_cast<char>(character));
  }
  if (part.size() <= max_length) return part;
  return fmt::format("{}-{:x}", part.substr(0, max_length), std::hash<std::string>()(name));
}

std::string escape_markup(const std::string& text) {
  std::string escaped;
  for (const char character : text) {
    const bool is_special = character != '\0' && std::strchr(R"(<>&"')", character) != nullptr;
    escaped += is_special ? fmt::format("&#{};", int{character}) : std::string(1, character);
  }
  return escaped;
}

std::string csv_row(const std::vector<Cell>& cells) {
  std::string row;
  for (const Cell& cell : cells) {
    if (cell && std::isfinite(*cell)) row += fmt::format("{}", *cell == 0.0 ? 0.0 : *cell);
    row += ',';
  }
  row.back() = '\n';
  return row;
}

}  // namespace bowshock
