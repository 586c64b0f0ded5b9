#include "engine/reading/cells/line_list.hpp"

#include <fmt/format.h>

#include "engine/reading/text/text.hpp"

namespace sumforge::engine {
namespace {

constexpr std::size_t most_named_stretches = 20;

// The lines of a shorter stretch are named one by one.
constexpr std::size_t shortest_stretch = 10;

}  // namespace

void LineList::add(std::size_t line) {
  ++size_;
  if (!stretches_.empty() && stretches_.back().last + 1 == line) {
    ++stretches_.back().last;
  } else if (stretches_.size() < most_named_stretches) {
    stretches_.push_back({line, line});
  }
}

std::string LineList::text() const {
  std::vector<std::string> parts;
  std::size_t named = 0;
  for (const auto [first, last] : stretches_) {
    const std::size_t step = last - first + 1 < shortest_stretch ? 1 : last - first + 1;
    for (std::size_t line = first; line <= last && parts.size() < most_named_stretches;
         line += step) {
      parts.push_back(step == 1 ? std::to_string(line) : fmt::format("{} to {}", first, last));
      named += step;
    }
  }
  if (named < size_) parts.push_back(fmt::format("{} more", size_ - named));
  return (size_ == 1 ? "line " : "lines ") + enumerated(parts);
}

void LineList::tell(std::vector<std::string>& notices, std::string_view of_one,
                    std::string_view of_several) const {
  if (size_ > 0) notices.push_back(fmt::format("{} {}", text(), size_ == 1 ? of_one : of_several));
}

}  // namespace sumforge::engine
