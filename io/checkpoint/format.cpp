#include "io/checkpoint/format.hpp"

#include <fmt/format.h>
#include <fmt/ranges.h>

#include <cstring>
#include <iterator>
#include <sstream>

#include "core/collective.hpp"
#include "mesh/parallel/route.hpp"
#include "mesh/sides.hpp"

namespace bowshock::checkpoint_format {
namespace {

std::uint64_t sum_of_hashes(const std::vector<double>& values, std::uint64_t index) {
  std::uint64_t sum = 0;
  for (const double value : values) {
    std::uint64_t bits = 0;
    std::memcpy(&bits, &value, sizeof(bits));
    sum += mix_bits(bits ^ mix_bits(index++));
  }
  return sum;
}

std::int64_t global_hash(std::uint64_t sum, MPI_Comm comm) {
  MPI_Allreduce(MPI_IN_PLACE, &sum, 1, MPI_UINT64_T, MPI_SUM, comm);
  return static_cast<std::int64_t>(sum);
}

constexpr std::string_view equals = " = ";

std::string text_of(const std::map<std::string, std::string>& values) {
  std::string text;
  for (const auto& [key, value] : values) text.append(key).append(equals).append(value) += '\n';
  return text;
}

std::vector<std::string> lines_of(const std::string& text) {
  std::vector<std::string> lines;
  std::istringstream stream(text);
  for (std::string line; std::getline(stream, line);) lines.push_back(line);
  return lines;
}

std::map<std::string, std::string> values_of(const std::string& text) {
  std::map<std::string, std::string> values;
  for (const std::string& line : lines_of(text)) {
    const std::size_t middle = line.find(equals);
    if (middle != std::string::npos)
      values[line.substr(0, middle)] = line.substr(middle + equals.size());
  }
  return values;
}

}  // namespace

void write_provenance(Hdf5File& file, const Provenance& provenance) {
  std::string names;
  for (const std::string& name : provenance.variables) names += name + '\n';
  file.set_text("variable_names", names);
  file.set_text("gas", text_of(provenance.gas));
  file.set_text("scheme", text_of(provenance.scheme));
}

Provenance read_provenance(const Hdf5File& file) {
  return {lines_of(file.text("variable_names")), values_of(file.text("gas")),
          values_of(file.text("scheme"))};
}

void write_controls(Hdf5File& file, const std::vector<double>& controls) {
  if (!controls.empty()) file.set_text("controls", fmt::format("{}", fmt::join(controls, " ")));
}

std::vector<double> read_controls(const Hdf5File& file) {
  std::istringstream stream(file.text("controls"));
  return {std::istream_iterator<double>(stream), {}};
}

Share::Share(GlobalIndex elements, MPI_Comm comm) {
  rows.first = share_start(elements, rank_of(comm), size_of(comm));
  rows.count = share_start(elements, rank_of(comm) + 1, size_of(comm)) - rows.first;
}

std::int64_t Share::checksum(const Header& header, MPI_Comm comm) const {
  return global_hash(sum_of_hashes(solution, rows.first * header.solution_columns()) +
                         sum_of_hashes(viscosity, rows.first * header.viscosity_columns()),
                     comm);
}

std::int64_t Share::checksum(const std::vector<double>& table, std::size_t columns,
                             MPI_Comm comm) const {
  return global_hash(sum_of_hashes(table, rows.first * columns), comm);
}

}  // namespace bowshock::checkpoint_format
