#include <array>
#include <cmath>
#include <utility>

#include "engine/reading/workbook/formats.hpp"

namespace sumforge::engine {
namespace {

// A cell has its text as the sheet shows it beside its value, so the styles need not be read.
NumberFormat format_showing(double value, std::string_view shown) {
  const Amount amount = amount_in(shown);
  for (const std::optional<std::string>& plain : {amount.with_point, amount.with_comma}) {
    if (!plain || plain->find_first_of("eE") != std::string::npos) continue;
    const std::string_view digits =
        std::string_view(*plain).substr(plain->starts_with('-') ? 1 : 0);
    // A library may write out all 17 digits, which no spreadsheet shows.
    if (digits.find_first_of("123456789", spreadsheet_digits + 1) != std::string_view::npos) break;
    const std::size_t point = std::min(digits.find('.'), digits.size());
    const int decimals = static_cast<int>(digits.size() - std::min(point + 1, digits.size()));
    if (std::abs(number_in<double>(digits) - std::abs(value)) < std::pow(10, -decimals))
      return {.decimals = decimals, .least_digits = digits[0] == '0' ? static_cast<int>(point) : 1};
  }
  return {};
}

// Converts a duration of ISO 8601, such as "PT13H05M00S" or "-P1DT12H", to days.
double days_in_duration(std::string_view text) {
  const double sign = text.starts_with('-') ? -1 : 1;
  constexpr std::string_view units = "DHMS";
  constexpr std::array<double, 4> in_a_day{1, 24, 24 * 60, 24 * 60 * 60};
  double days = 0;
  for (std::size_t end = 0; (end = text.find_first_of(units)) != std::string_view::npos;) {
    const std::size_t first = text.substr(0, end).find_last_not_of("0123456789.") + 1;
    days += number_in<double>(text.substr(first, end - first)) / in_a_day.at(units.find(text[end]));
    text.remove_prefix(end + 1);
  }
  return sign * days;
}

class OdsContent final : public XmlHandler {
 public:
  explicit OdsContent(SheetChooser& sheets) : sheets_(sheets) {}

  void start(std::string_view name, XmlAttributes attributes) override {
    if (cell_depth_ > 0) return start_within_cell(name, attributes);
    if (name == "spreadsheet") is_spreadsheet_ = true;
    if (name == "dde-links") is_spreadsheet_ = false;  // they have tables too
    if (!is_spreadsheet_) return;
    if (name == "table-cell" || name == "covered-table-cell") {
      cell_depth_ = 1;
      cells_ = repeats(attributes["number-columns-repeated"]);
      type_ = attributes["value-type"];
      const bool has_own_attribute =
          type_ == "date" || type_ == "time" || type_ == "boolean" || type_ == "string";
      value_ = has_own_attribute ? attributes[type_ + "-value"] : attributes["value"];
      is_formula_ = !attributes["formula"].empty();
      shown_.clear();
      sheets_.merge({column_, line_, line_ + repeats(attributes["number-rows-spanned"]) - 1});
    } else if (name == "table-row") {
      rows_ = repeats(attributes["number-rows-repeated"]);
      hidden_ = attributes["visibility"] == "filter" || attributes["visibility"] == "collapse";
      column_ = 0;
    } else if (name == "table") {
      sheets_.begin_sheet(attributes["name"]);
      line_ = 1;
    }
  }

  void end(std::string_view name) override {
    if (cell_depth_ > 1) {
      if (cell_depth_-- == 2) in_paragraph_ = false;
    } else if (std::exchange(cell_depth_, 0) == 1) {
      if (sheets_.wants_rows()) sheets_.put(column_, cell(), cells_);
      column_ += cells_;
    } else if (name == "table-row") {
      sheets_.end_row(line_, hidden_, rows_);
      line_ += rows_;
    }
  }

  void text(std::string_view piece) override {
    if (in_paragraph_) append_to_cell(shown_, piece);
  }

 private:
  static std::size_t repeats(std::string_view text) {
    return text.empty() ? 1 : number_in<std::uint32_t>(text);
  }

  // Only the cell's own paragraphs are its text, not those of a comment or a drawing in it.
  void start_within_cell(std::string_view name, XmlAttributes attributes) {
    constexpr std::size_t most_spaces = 1000;
    if (++cell_depth_ == 2) in_paragraph_ = name == "p";
    if (name == "p" || name == "line-break") text("\n");
    if (name == "tab") text("\t");
    if (name == "s") text(std::string(std::min(repeats(attributes["c"]), most_spaces), ' '));
  }

  Cell cell() const {
    // A formula's error is shown like "#DIV/0!" or "Err:502", and may have the value 0.
    const bool is_error = shown_.starts_with("\n#") || shown_.starts_with("\nErr:");
    const bool is_number = type_ == "float" || type_ == "currency" || type_ == "percentage";
    if (is_formula_ && value_.empty() && shown_.empty() && type_ != "string")
      return formula_without_result();
    if (value_.empty() || (is_formula_ && is_error && value_ == "0")) return {shown_};
    if (type_ == "boolean") return boolean_cell(value_);
    if (type_ == "time")
      return number_cell(days_in_duration(value_), {NumberFormat::Style::duration});
    if (!is_number) return {value_};
    const auto value = number_in<double>(value_);
    if (type_ == "percentage") return number_cell(value, {NumberFormat::Style::percent});
    return number_cell(value, format_showing(value, shown_));
  }

  SheetChooser& sheets_;
  bool is_spreadsheet_ = false;

  std::size_t line_ = 1;
  std::size_t rows_ = 1;
  bool hidden_ = false;

  std::size_t column_ = 0;
  std::size_t cells_ = 1;
  /// 1 in a cell itself, more in what it holds, and 0 outside.
  int cell_depth_ = 0;
  bool in_paragraph_ = false;
  bool is_formula_ = false;
  std::string type_;
  std::string value_;
  std::string shown_;
};

}  // namespace

void read_ods(const Archive& archive, SheetChooser& sheets) {
  if (const std::string manifest = "META-INF/manifest.xml"; archive.has(manifest)) {
    archive.for_each_element(manifest, [](std::string_view name, XmlAttributes /*attributes*/) {
      if (name == "encryption-data") reject_encrypted();
    });
  }
  OdsContent content(sheets);
  archive.parse("content.xml", content);
}

}  // namespace sumforge::engine
