#include "io/output/logs.hpp"

#include <fmt/core.h>

#include <cstdio>

#include "io/output/tables.hpp"

namespace bowshock {

HistoryFile::HistoryFile(std::filesystem::path file, int last_iteration) : file_(std::move(file)) {
  std::string text = history_header;
  std::ifstream old(file_);
  // A last line without its line feed was cut short.
  for (std::string row; std::getline(old, row) && !old.eof();) {
    HistoryPoint point;
    const int read =
        std::sscanf(row.c_str(), "%d,%d,%*f,%lf", &point.iteration, &point.order, &point.residual);
    if (read != 3 || point.iteration > last_iteration) continue;
    earlier_.push_back(point);
    text += row + '\n';
  }
  write_text(file_, text);
  stream_.open(file_, std::ios::app);
}

void HistoryFile::append(const std::string& row, bool flush) {
  stream_ << row;
  if (flush) stream_.flush();
}

void HistoryFile::finish() {
  if (!stream_.flush()) fail_to_write(file_);
}

TimeSeries::TimeSeries(std::filesystem::path file, double last_time) : file_(std::move(file)) {
  std::ifstream old(file_);
  for (std::string line; std::getline(old, line);) {
    double time = 0.0;
    if (std::sscanf(line.c_str(), "<DataSet timestep=\"%lf", &time) == 1 && time <= last_time) {
      frames_ += line + '\n';
    }
  }
}

void TimeSeries::append(double time, const std::filesystem::path& frame) {
  frames_ += fmt::format("<DataSet timestep=\"{}\" file=\"{}\"/>\n", time,
                         escape_markup(frame.lexically_relative(file_.parent_path())));
  write_text(file_,
             "<?xml version=\"1.0\"?>\n<VTKFile type=\"Collection\" version=\"1.0\">\n"
             "<Collection>\n" +
                 frames_ + "</Collection>\n</VTKFile>\n");
}

}  // namespace bowshock
