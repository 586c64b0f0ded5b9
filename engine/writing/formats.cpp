#include "engine/writing/formats.hpp"

#include <fmt/format.h>

#include "engine/execution/listing.hpp"
#include "engine/runtime/errors.hpp"
#include "engine/writing/labels.hpp"
#include "engine/writing/lines.hpp"
#include "kernels/big.hpp"
#include "kernels/counting/distribution.hpp"

namespace sumforge::engine {
namespace {

static_assert(std::endian::native == std::endian::little, "bin is the masks as they are in memory");

std::vector<std::string> shown(const CheckedQuery& checked, const Layout& layout) {
  std::vector<std::string> labels = labels_of(checked, layout, layout.show);
  if (layout.show != Show::ids) return labels;
  const auto quote = layout.format == Format::jsonl ? json_string : text_word;
  for (std::string& label : labels) label = quote(label);
  return labels;
}

// What Lines takes. A bit of a field stands for several uses, so it has its label so many times.
std::vector<std::string> by_bit(std::vector<std::string> labels, const Fields& fields,
                                char separator) {
  if (fields.bits() == labels.size()) return labels;
  std::vector<std::string> texts(fields.bits());
  for (std::size_t position = 0; position < labels.size(); ++position) {
    const auto [first, bits] = fields[position];
    texts[first] = std::move(labels[position]);
    for (std::size_t bit = first + 1; bit < first + bits; ++bit)
      texts[bit] = texts[bit - 1] + separator + texts[bit - 1];
  }
  return texts;
}

Lines lines_of(std::vector<std::string> labels, const CheckedQuery& checked, Lines::Style style,
               const Run& run) {
  if (checked.repeats) {
    double bytes = 0;
    for (std::size_t i = 0; i < labels.size(); ++i)
      bytes += std::ldexp(static_cast<double>(labels[i].size() + 1),
                          static_cast<int>(checked.fields[i].bits));
    // The tables, and for each thread its copy and a line.
    run.require(bytes * (2 + 2 * run.threads()), "the text of the longest lines");
  }
  return {by_bit(std::move(labels), checked.fields, style.separator), style, run.simd()};
}

void append_number(Buffer& bytes, std::uint64_t number) {
  const fmt::format_int digits(number);
  bytes.append({digits.data(), digits.size()});
}

// For {1..n}: a row for each subset. Lines has the sum and length itself where a bit is an element.
Encode subset_rows(const CheckedQuery& checked, const Layout& layout, const Run& run) {
  Lines lines = lines_of(labels_of(checked, layout, Show::values), checked,
                         {"", ' ', "\n", !checked.repeats}, run);
  if (!checked.repeats) return lines;
  return [&checked, lines = std::move(lines)](const Block& block, Chunk& chunk) mutable {
    for (std::size_t i = 0; i < block.size(); ++i) {
      const MaskView mask = block[i].words();
      for (const Sum total : {checked.sum_of(mask), Sum{checked.length_of(mask)}}) {
        append_number(chunk.bytes, static_cast<std::uint64_t>(total));
        chunk.bytes.append(",");
      }
      lines({mask, mask.size()}, chunk);
    }
  };
}

// For a list: a row for each member of each match, and one with no member for the empty match.
Encode member_rows(const CheckedQuery& checked, const Layout& layout, std::uint64_t match,
                   std::uint64_t step) {
  std::vector<std::string> cells = labels_of(checked, layout, Show::ids);
  for (std::size_t i = 0; i < cells.size(); ++i) {
    cells[i] = fmt::format(",{},{},{},", i + 1, csv_cell(cells[i]),
                           checked.decimal(checked.values[i]).to_string());
  }
  return [&checked, cells, match = match + 1, step](const Block& block, Chunk& chunk) mutable {
    for (std::size_t i = 0; i < block.size(); ++i, match += step) {
      const MaskView mask = block[i].words();
      const std::string sum =
          checked.decimal(checked.sum_of(mask)).to_string() + (checked.repeats ? ',' : '\n');
      const auto row = [&](std::string_view member, std::uint32_t uses) {
        append_number(chunk.bytes, match);
        chunk.bytes.append(member);
        chunk.bytes.append(sum);
        if (!checked.repeats) return;
        append_number(chunk.bytes, uses);
        chunk.bytes.append("\n");
      };
      checked.fields.for_each(
          mask, [&](std::size_t position, std::uint32_t uses) { row(cells[position], uses); });
      if (kernels::length_of(mask) == 0) row(",,,,", 0);
    }
  };
}

}  // namespace

Writer::Writer(const CheckedQuery& checked, const Layout& layout, const Run& run,
               std::uint64_t first_match, std::uint64_t match_step)
    : format_(layout.format) {
  switch (format_) {
    case Format::text:
      encode_ = lines_of(shown(checked, layout), checked, {"", ' ', "\n"}, run);
      break;
    case Format::jsonl:
      encode_ = lines_of(shown(checked, layout), checked, {"[", ',', "]\n"}, run);
      break;
    case Format::csv:
      sequential_ = checked.is_list;
      header_ = !checked.is_list  ? "sum,length,elements\n"
                : checked.repeats ? "match,position,id,value,sum,uses\n"
                                  : "match,position,id,value,sum\n";
      encode_ = checked.is_list ? member_rows(checked, layout, first_match, match_step)
                                : subset_rows(checked, layout, run);
      break;
    case Format::digest:
      encode_ = [add_up = run.simd().add_up](const Block& block, Chunk& chunk) {
        chunk.checksum += add_up(block.words.data(), block.words.size());
      };
      break;
    case Format::bin:
      if (checked.positions() == 0) encode_ = [](const Block&, Chunk&) {};  // no words at all
      break;
    default:
      reject("there is no such format");
  }
}

std::string Writer::footer(const Written& written) const {
  if (format_ != Format::digest) return "";
  return fmt::format("{} {:016x}\n", written.subsets, written.checksum);
}

Route Writer::route(const ByteSink& sink, Written& written, std::function<void()> after) const {
  const auto deliver = [&sink, &written, after = std::move(after)](const Chunk& chunk, unsigned) {
    if (chunk.bytes.size() > 0) sink(chunk.bytes.text());
    written.subsets += chunk.subsets;
    written.checksum += chunk.checksum;
    if (after) after();
  };
  return {encode_, sequential_, deliver};
}

void write_listing(const CheckedQuery& checked, const Layout& layout, const Slice& slice,
                   const ByteSink& sink, Written& written, Run& run,
                   const std::function<void()>& after_each) {
  Slice rest = slice;
  rest.advance(written.subsets);
  const Shard jobs = slice.jobs;
  const Writer writer(checked, layout, run, kernels::to_uint64(rest.first) + jobs.index,
                      jobs.count);
  Plan plan = make_plan(checked, rest, run);
  const bool begins = run.options().shard.index == 0 && written.subsets == 0;
  if (begins && !writer.header().empty()) sink(writer.header());
  run_plan(plan, writer.route(sink, written, after_each), run.options().ordered, run);
  if (const std::string footer = writer.footer(written); !footer.empty()) sink(footer);
}

double least_bytes(const CheckedQuery& checked, const Layout& layout, const Slice& slice,
                   Run& run) {
  if (layout.format == Format::digest) return 0;
  const auto size = slice.size(checked, run);
  if (!size) return 0;
  const double subsets = kernels::to_double(*size);
  if (layout.format == Format::bin)
    return subsets * static_cast<double>(checked.words() * sizeof(Word));

  // The exact size takes a count by element, which is worth it only between these, and if quick.
  constexpr double few_subsets = 1e5;
  constexpr double beyond_any_disk = 1e18;
  constexpr double most_table_bytes = 8e6;
  const kernels::Problem& problem = checked.problem;
  const kernels::Grouping by_element{.element = true};
  const bool whole = slice.first == 0 && !slice.most;
  if (!whole || subsets < few_subsets || subsets > beyond_any_disk || problem.repeats ||
      kernels::tabulation_cost(problem, by_element).bytes >
          std::min(run.memory(), most_table_bytes)) {
    return subsets *
           static_cast<double>(std::max<Length>(1, 2 * (problem.lengths.lo + checked.base_length)));
  }
  const auto labels =
      labels_of(checked, layout, layout.format == Format::csv ? Show::values : layout.show);
  double bytes = layout.format == Format::text ? 0 : 2 * subsets;
  kernels::tabulate(problem, by_element, run,
                    [&](const kernels::Group& group, const mpz_class& count) {
                      bytes += count.get_d() * static_cast<double>(labels[group.bit].size() + 1);
                    });
  return bytes;
}

}  // namespace sumforge::engine
