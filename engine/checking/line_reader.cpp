#include "engine/checking/line_reader.hpp"

#include <charconv>

#include "engine/reading/text/text.hpp"
#include "engine/runtime/errors.hpp"

namespace sumforge::engine {

LineReader::LineReader(const CheckedQuery& checked, Show show) : checked_(checked) {
  if (show == Show::ids)
    reject("ids need not be unique; verify a listing that shows values or positions");
  if (!checked.is_list || show == Show::positions) return;
  const auto add = [&](std::size_t position, std::uint32_t uses) {
    const Decimal value = checked.decimal(checked.values[position]);
    std::vector<Choice>& choices = choices_of_value_[value];
    if (!choices.empty() && std::is_neq(checked.compare(choices[0].position, position))) {
      reject(
          "positions {} and {} both hold {} but differ in a further sum, so values do not tell "
          "them apart; verify a listing that shows positions",
          choices[0].position + 1, position + 1, value.to_string());
    }
    choices.push_back({static_cast<std::uint32_t>(position), uses});
  };
  checked.fields.for_each(checked.problem.base, add);
  for (std::size_t i = 0; i < checked.positions(); ++i) {
    if (checked.most_uses[i] > checked.fields.uses(checked.problem.base, i))
      add(i, checked.most_uses[i]);
  }
  for (std::size_t i = 0; i < checked.positions(); ++i) {
    if (checked.most_uses[i] == 0) add(i, 1);
  }
}

// A value stands for the first of its positions that is not used up, or else for the last.
std::optional<std::size_t> LineReader::position_of(std::string_view word, MaskView taken) const {
  if (choices_of_value_.empty()) {
    std::size_t position = 0;
    const bool whole = std::from_chars(word.begin(), word.end(), position).ptr == word.end();
    return whole && position >= 1 && position <= checked_.positions() ? std::optional(position - 1)
                                                                      : std::nullopt;
  }
  try {
    const auto found = choices_of_value_.find(Decimal::parse(word));
    if (found == choices_of_value_.end()) return std::nullopt;
    const auto is_used_up = [&](Choice choice) {
      return checked_.fields.uses(taken, choice.position) >= choice.uses;
    };
    return std::partition_point(found->second.begin(), found->second.end() - 1, is_used_up)
        ->position;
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
    const std::optional<std::size_t> position = position_of({start, end}, mask);
    if (!position && line.find('\0') != std::string_view::npos)
      return "it is not text; give --format bin or --format npy";
    if (!position) return in_quotes({start, end}) + " is not in the set";
    if (checked_.fields.uses(mask, *position) >= std::max(checked_.most_uses[*position], 1U))
      return "it holds " + in_quotes({start, end}) + " too often";
    checked_.fields.add_use(mask, *position);
  }
}

}  // namespace sumforge::engine
