#include "plot.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <array>
#include <cmath>

namespace sumforge::cli {
namespace {

constexpr std::size_t most_bars = 64;

std::string rounded(double log10) {
  if (log10 < 9) return fmt::format("{:.0f}", std::pow(10, log10));
  const double exponent = std::floor(log10);
  return fmt::format("{:.3f}e{:.0f}", std::pow(10, log10 - exponent), exponent);
}

std::string bar_of(double length, std::size_t width) {
  constexpr std::array<std::string_view, 8> eighths{" ", "▏", "▎", "▍", "▌", "▋", "▊", "▉"};
  const auto size = static_cast<std::size_t>(std::lround(length * static_cast<double>(width) * 8));
  std::string bar;
  for (std::size_t i = 0; i < size / 8; ++i) bar += "█";
  return bar.append(eighths[size % 8]).append(width - size / 8, ' ');
}

}  // namespace

void Plot::Bar::absorb(const Bar& next) {
  const double larger = std::max(log10, next.log10);
  log10 = larger + std::log10(std::pow(10, log10 - larger) + std::pow(10, next.log10 - larger));
  last = next.last;
  rows += next.rows;
  exact.clear();
}

void Plot::add(const std::string& key, const Count& count) {
  const std::string digits = count.to_string();
  const std::string leading = digits.substr(0, 15);
  const double log10 =
      std::log10(std::stod(leading)) + static_cast<double>(digits.size() - leading.size());
  const Bar bar{key, key, 1, log10, digits.size() <= 15 ? digits : ""};
  if (!bars_.empty() && bars_.back().rows < rows_per_bar_) return bars_.back().absorb(bar);
  if (bars_.size() == most_bars) {
    for (std::size_t i = 0; i < most_bars / 2; ++i) {
      bars_[i] = bars_[2 * i];
      bars_[i].absorb(bars_[2 * i + 1]);
    }
    bars_.resize(most_bars / 2);
    rows_per_bar_ *= 2;
  }
  bars_.push_back(bar);
}

std::string Plot::draw(std::size_t width) const {
  const auto label = [](const Bar& bar) {
    return bar.rows == 1 ? bar.first : bar.first + ".." + bar.last;
  };
  const auto figure = [](const Bar& bar) {
    return bar.exact.empty() ? rounded(bar.log10) : bar.exact;
  };
  std::size_t label_width = 0;
  std::size_t figure_width = 0;
  double tallest = 0;
  for (const Bar& bar : bars_) {
    label_width = std::max(label_width, label(bar).size());
    figure_width = std::max(figure_width, figure(bar).size());
    tallest = std::max(tallest, bar.log10);
  }
  const std::size_t margins = label_width + figure_width + 4;
  const std::size_t room = std::max(width, margins + 10) - margins;
  std::string picture;
  for (const Bar& bar : bars_) {
    picture +=
        fmt::format("{:>{}} │{}{:>{}}\n", label(bar), label_width,
                    bar_of(std::pow(10, bar.log10 - tallest), room), figure(bar), figure_width);
  }
  return picture;
}

}  // namespace sumforge::cli
