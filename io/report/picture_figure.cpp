#include <fmt/core.h>
#include <png.h>
#include <vtkBase64Utilities.h>

#include <algorithm>
#include <array>
#include <cmath>

#include "io/output/files.hpp"
#include "io/report/picture.hpp"

namespace bowshock {
namespace {

using Bytes = std::vector<unsigned char>;

/// From dark to light, so that it reads in grey too.
constexpr std::array<std::array<int, 3>, 6> color_stops{
    {{20, 14, 60}, {84, 28, 124}, {168, 48, 108}, {230, 96, 62}, {250, 176, 48}, {250, 240, 170}}};
/// Index 0 is the blank.
constexpr int shades = 255;

Bytes palette() {
  Bytes colors{232, 234, 238};
  const int last = color_stops.size() - 1;
  for (int shade = 0; shade < shades; ++shade) {
    const double place = last * shade / (shades - 1.0);
    const int stop = std::min(static_cast<int>(place), last - 1);
    for (int channel = 0; channel < 3; ++channel) {
      const int from = color_stops[stop][channel];
      colors.push_back(
          std::lround(from + (place - stop) * (color_stops[stop + 1][channel] - from)));
    }
  }
  return colors;
}

std::string base64_png(const Bytes& indices, int width, int height) {
  png_image image{};
  image.version = PNG_IMAGE_VERSION;
  image.width = width;
  image.height = height;
  image.format = PNG_FORMAT_RGB_COLORMAP;
  image.colormap_entries = shades + 1;
  png_alloc_size_t size = PNG_IMAGE_PNG_SIZE_MAX(image);
  Bytes png(size);
  if (png_image_write_to_memory(&image, png.data(), &size, 0, indices.data(), 0,
                                palette().data()) == 0) {
    throw OutputError(std::string("cannot encode the picture: ") + image.message);
  }
  Bytes text(size * 2 + 4);
  text.resize(vtkBase64Utilities::Encode(png.data(), size, text.data()));
  return {text.begin(), text.end()};
}

/// Leaves out the highest and lowest few values, lest an overshoot at a shock take half the scale.
std::pair<double, double> value_range(std::vector<float> values) {
  values.erase(std::remove_if(values.begin(), values.end(),
                              [](float v) { return v == Picture::blank || !std::isfinite(v); }),
               values.end());
  if (values.empty()) return {0.0, 0.0};
  const std::size_t outliers = values.size() / 1000;
  const auto ranked = [&](std::size_t place) {
    std::nth_element(values.data(), &values[place], values.data() + values.size());
    return values[place];
  };
  return {ranked(outliers), ranked(values.size() - 1 - outliers)};
}

}  // namespace

std::string picture_figure(const Picture& picture) {
  const auto [low, high] = value_range(picture.pixels);
  Bytes indices;
  for (const float value : picture.pixels) {
    const double level = high > low ? std::clamp((value - low) / (high - low), 0.0, 1.0) : 0.5;
    indices.push_back(value == Picture::blank ? 0 : 1 + std::lround(level * (shades - 1)));
  }
  std::string gradient;
  for (const auto& [red, green, blue] : color_stops) {
    gradient += fmt::format(",rgb({},{},{})", red, green, blue);
  }
  const auto range = [&](int d) {
    return fmt::format("{} from {:.4g} to {:.4g} m", "xyz"[d], picture.window.lower[d],
                       picture.window.upper[d]);
  };
  return fmt::format(
      R"(<figure><img alt="{0}" src="data:image/png;base64,{1}">)"
      R"(<figcaption>{0}: {2:.4g} <span class="scale" style="background:linear-gradient(90deg{3}))"
      R"("></span> {4:.4g}<br>{5}, rightwards; {6}, upwards</figcaption></figure>)",
      picture.quantity, base64_png(indices, picture.width, picture.height), low, gradient, high,
      range(picture.horizontal), range(picture.vertical));
}

}  // namespace bowshock
