#include <fmt/format.h>

#include <algorithm>
#include <cmath>
#include <functional>

#include "io/mesh/formats.hpp"
#include "io/mesh/scanner.hpp"
#include "mesh/validity.hpp"

namespace bowshock {
namespace {

/// A file as a row of numbers. Places and widths are in bytes if it is binary, and in words if not.
struct Numbers {
  std::size_t length = 0;
  std::size_t integer_width = 1;
  std::vector<std::size_t> real_widths{1};
  std::function<double(std::size_t place)> integer;
  std::function<double(std::size_t place, std::size_t width)> real;
};

struct Layout {
  bool counts_blocks;
  int dim;
  std::size_t real_width;
  bool blanked;
};

/// The blocks, without their points, if the layout accounts for the file's length exactly.
std::vector<GridBlock> fit(const Numbers& file, const Layout& layout, std::size_t& place) {
  place = 0;
  const auto next_size = [&] {
    if (place + file.integer_width > file.length) return 0;
    const double value = file.integer(place);
    place += file.integer_width;
    return value >= 1 && value <= double(max_elements_per_rank) && value == std::floor(value)
               ? int(value)
               : 0;
  };
  const std::size_t point_width =
      layout.dim * layout.real_width + (layout.blanked ? file.integer_width : 0);

  std::vector<GridBlock> blocks;
  double points = 0.0;
  for (int left = layout.counts_blocks ? next_size() : 1; left > 0; --left) {
    GridBlock& block = blocks.emplace_back();
    for (int d = 0; d < layout.dim; ++d) block.size[d] = next_size();
    const double count = double(block.size[0]) * block.size[1] * block.size[2];
    points += count;
    if (count == 0.0 ||
        points > double(std::min<std::size_t>(file.length, max_elements_per_rank))) {
      return {};
    }
  }
  if (place + std::size_t(points) * point_width != file.length) return {};
  return blocks;
}

void read_points(const Numbers& file, const Layout& layout, std::size_t& place, GridBlock& block) {
  block.points.resize(std::size_t(block.size[0]) * block.size[1] * block.size[2]);
  for (int d = 0; d < layout.dim; ++d) {
    for (Point& point : block.points) {
      point[d] = file.real(place, layout.real_width);
      place += layout.real_width;
      if (!(std::abs(point[d]) <= max_coordinate)) {
        throw InputError(fmt::format("{} is no usable coordinate", point[d]));
      }
    }
  }
  for (std::size_t p = 0; layout.blanked && p < block.points.size(); ++p) {
    if (file.integer(place) == 0.0) {
      throw InputError("it has blanked points; overset grids are not supported");
    }
    place += file.integer_width;
  }
}

std::vector<GridBlock> read_blocks(const Numbers& file) {
  for (const bool blanked : {false, true}) {
    for (const bool counts_blocks : {true, false}) {
      for (const int dim : {3, 2}) {
        for (const std::size_t real_width : file.real_widths) {
          const Layout layout{counts_blocks, dim, real_width, blanked};
          std::size_t place = 0;
          std::vector<GridBlock> blocks = fit(file, layout, place);
          for (GridBlock& block : blocks) read_points(file, layout, place, block);
          if (!blocks.empty()) return blocks;
        }
      }
    }
  }
  return {};
}

std::vector<GridBlock> read_text(std::string_view contents) {
  // Fortran's list-directed output may have commas, and writes 3*0.5 for three equal values.
  std::string spaced(contents);
  std::replace(spaced.begin(), spaced.end(), ',', ' ');
  const std::size_t most_values = 16 * contents.size();
  std::vector<double> values;
  for (Scanner in(spaced, '#'); !in.at_end();) {
    const std::string_view word = in.word();
    const std::size_t star = word.find('*');
    const bool repeated = star != std::string_view::npos;
    const std::int64_t copies = repeated ? parse_integer(word.substr(0, star)).value_or(0) : 1;
    const std::optional<double> value = parse_real(repeated ? word.substr(star + 1) : word);
    if (!value || copies < 1) in.fail_expecting("a number", word);
    if (std::size_t(copies) > most_values - values.size()) in.fail("a repeat count is too large");
    values.insert(values.end(), copies, in.checked_coordinate(*value));
  }
  return read_blocks({values.size(),
                      1,
                      {1},
                      [&](std::size_t place) { return values[place]; },
                      [&](std::size_t place, std::size_t) { return values[place]; }});
}

/// What is inside the records of a Fortran sequential file; empty if it is none.
std::string strip_records(std::string_view contents, bool swapped) {
  const auto marker = [&](std::size_t place) {
    // Negative where a long record is continued.
    return std::size_t(std::abs(std::int64_t(read_bytes<std::int32_t>(&contents[place], swapped))));
  };
  std::string payload;
  while (contents.size() >= 8) {
    const std::size_t length = marker(0);
    if (length > contents.size() - 8 || marker(4 + length) != length) return {};
    payload += contents.substr(4, length);
    contents.remove_prefix(length + 8);
  }
  return contents.empty() ? payload : std::string();
}

std::vector<GridBlock> read_binary(std::string_view bytes, bool swapped) {
  return read_blocks(
      {bytes.size(),
       4,
       {8, 4},
       [&](std::size_t place) { return double(read_bytes<std::int32_t>(&bytes[place], swapped)); },
       [&](std::size_t place, std::size_t width) {
         return width == 8 ? read_bytes<double>(&bytes[place], swapped)
                           : double(read_bytes<float>(&bytes[place], swapped));
       }});
}

}  // namespace

std::vector<GridBlock> parse_plot3d(std::string_view contents) {
  std::vector<GridBlock> blocks;
  // A binary file starts with a small integer.
  if (contents.substr(0, 4).find('\0') == std::string_view::npos) {
    blocks = read_text(contents);
  } else {
    for (const bool swapped : {false, true}) {
      if (blocks.empty()) blocks = read_binary(strip_records(contents, swapped), swapped);
      if (blocks.empty()) blocks = read_binary(contents, swapped);
    }
  }
  if (blocks.empty()) {
    throw InputError(
        "its length does not fit the block sizes at its start in any Plot3D layout; is it "
        "truncated, or a solution file?");
  }
  return blocks;
}

BlockPatch parse_block_patch(const std::string& entry) {
  const auto refusal = [&] {
    return InputError("the entry " + excerpt(entry) +
                      " in mesh.boundaries is not of the form 'wall: block=1 jmin i=7:35'; the "
                      "block and the ranges are optional and count from 1");
  };
  const auto index = [&](std::string_view word) {
    const std::int64_t value = parse_integer(word).value_or(0);
    if (value < 1 || value > max_elements_per_rank) throw refusal();
    return int(value - 1);
  };

  const std::size_t colon = entry.find(':');
  if (colon == std::string::npos) throw refusal();
  BlockPatch patch;
  patch.name = trim(std::string_view(entry).substr(0, colon));
  patch.side = -1;
  for (Scanner in(std::string_view(entry).substr(colon + 1)); !in.at_end();) {
    const std::string_view word = in.word();
    const std::size_t direction = std::string_view("ijk").find(word[0]);
    const std::size_t between = word.find(':');
    if (word.substr(0, 6) == "block=" && !patch.block) {
      patch.block = index(word.substr(6));
    } else if (direction < 3 && word.substr(1, 1) == "=" && between != std::string_view::npos) {
      patch.ranges[direction] =
          sorted(std::array{index(word.substr(2, between - 2)), index(word.substr(between + 1))});
    } else if (direction < 3 && patch.side < 0 &&
               (word.substr(1) == "min" || word.substr(1) == "max")) {
      patch.side = 2 * int(direction) + (word.substr(1) == "max" ? 1 : 0);
    } else {
      throw refusal();
    }
  }
  if (patch.name.empty() || patch.side < 0) throw refusal();
  return patch;
}

}  // namespace bowshock
