#include "engine/checking/line_reader.hpp"

#include <charconv>

#include "engine/reading/text.hpp"
#include "engine/runtime/errors.hpp"

namespace sumforge::engine {

LineReader::LineReader(const CheckedQuery& checked, Show show) : checked_(checked) {
  if (show == Show::ids)
    reject("ids need not be unique; verify a listing that shows values or positions");
  if (!checked.is_list || show == Show::positions) return;
  Mask seen(checked.words());
  const auto add = [&](std::size_t bit) {
    if (kernels::holds(seen, bit)) return;
    kernels::flip(seen, bit);
    bits_of_value_[checked.decimal(checked.values[bit])].push_back(bit);
  };
  const auto& items = checked.problem.items;
  kernels::for_each_bit(checked.problem.base, add);
  std::for_each(items.rbegin(), items.rend(), [&](const kernels::Item& item) { add(item.bit); });
  for (std::size_t bit = 0; bit < checked.positions(); ++bit) add(bit);
}

// One that is already taken, if no other is left.
std::optional<std::size_t> LineReader::bit_of(std::string_view word, MaskView taken) const {
  if (bits_of_value_.empty()) {
    std::size_t position = 0;
    const bool whole = std::from_chars(word.begin(), word.end(), position).ptr == word.end();
    return whole && position >= 1 && position <= checked_.positions() ? std::optional(position - 1)
                                                                      : std::nullopt;
  }
  try {
    const auto found = bits_of_value_.find(Decimal::parse(word));
    if (found == bits_of_value_.end()) return std::nullopt;
    return *std::partition_point(found->second.begin(), found->second.end() - 1,
                                 [&](std::size_t bit) { return kernels::holds(taken, bit); });
  } catch (const Error&) {
    return std::nullopt;
  }
}

std::optional<std::string> LineReader::read(std::string_view line, std::span<Word> mask) const {
  const auto is_blank = [](char c) { return c == ' ' || c == '\t'; };
  for (const auto* end = line.begin();;) {
    const auto* const start = std::find_if_not(end, line.end(), is_blank);
    if (start == line.end()) return std::nullopt;
    end = std::find_if(start, line.end(), is_blank);
    const std::optional<std::size_t> bit = bit_of({start, end}, mask);
    if (!bit && line.find('\0') != std::string_view::npos)
      return "it is not text; for bin, give --format bin";
    if (!bit) return in_quotes({start, end}) + " is not in the set";
    if (kernels::holds(mask, *bit)) return "it holds " + in_quotes({start, end}) + " too often";
    kernels::flip(mask, *bit);
  }
}

}  // namespace sumforge::engine
