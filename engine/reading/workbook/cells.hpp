// A workbook's numbers and dates as text.
#pragma once

#include "engine/reading/cells/records.hpp"

namespace sumforge::engine {

inline constexpr int spreadsheet_digits = 15;

struct Cell {
  std::string text = {};
  CellKind kind = CellKind::text;
};

/// Its text looks like one of a spreadsheet's errors, and so is not taken for a heading.
inline Cell formula_without_result() { return {"#RESULT?", CellKind::formula_without_result}; }

/// A truth value is read as TRUE or FALSE, in whichever language the sheet shows it.
Cell boolean_cell(std::string_view value);

/// What a cell's format makes of a number.
struct NumberFormat {
  /// A `time` is a time of day, while a `duration` may have more than 24 hours.
  enum class Style { number, percent, date, time, duration } style = Style::number;
  /// The most decimals that it shows. The General format has no fixed number.
  std::optional<int> decimals = {};
  /// It pads the whole part with zeros up to so many digits.
  int least_digits = 1;
  /// Whether it leaves out zeros at the end of the decimals, as "0.##" does.
  bool drops_zeros = false;
};

/// Writes a number to the 15 digits that a spreadsheet works with. The format pads it with zeros
/// but does not round it. A date is given in days since 1899-12-30, and a time or a duration in
/// days.
Cell number_cell(double value, const NumberFormat& format);

/// An .xlsx format's code, such as "#,##0.00" or "dd/mm/yyyy".
NumberFormat format_of_code(std::string_view code);
/// One of the formats that .xlsx knows by number alone.
NumberFormat built_in_format(unsigned id);

/// Adds a piece to a cell's text. Throws if that gets longer than a spreadsheet allows.
void append_to_cell(std::string& text, std::string_view piece);

}  // namespace sumforge::engine
