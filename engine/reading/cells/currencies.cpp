#include "engine/reading/cells/currencies.hpp"

#include <algorithm>
#include <array>
#include <unordered_set>

#include "engine/reading/text/text.hpp"

namespace sumforge::engine {
namespace {

// Currencies come from a list, and are not any three letters, so that "INV 1001" stays an id. The
// codes are those of ISO 4217.
constexpr std::string_view known_currencies =
    " $ € £ ¥ ￥ ₹ ₩ ₽ ₺ ₪ ₫ ₱ ฿ ₴"
    " ₦ ₸ ₡ ₲ ₵ ₿ ¤ 円 元 cn¥ jp¥"
    " ৳ ₭ ₮ ₼ ₾ ֏ ៛ ؋ ₨ ₤ ﷼"
    " ريال ریال درهم دينار جنيه"
    " us$ ca$ c$ a$ au$ nz$ hk$ s$ r$ mx$ nt$"
    " kr zł kč ft fr sfr lei rs rp rm tl руб грн лв euro euros dollars"
    " aed afn amd aoa ars aud azn bam bbd bdt bgn bhd bmd bnd bob brl bsd bwp byn bzd cad cdf chf"
    " clp cny cop crc czk dkk dop dzd egp etb eur fjd gbp gel ghs gtq hkd hnl hrk huf idr ils inr"
    " iqd irr isk jmd jod jpy kes kgs khr krw kwd kyd kzt lak lbp lkr lyd mad mdl mga mkd mmk mnt"
    " mop mur mvr mwk mxn myr mzn nad ngn nio nok npr nzd omr pab pen pgk php pkr pln pyg qar ron"
    " rsd rub rwf sar scr sdg sek sgd thb tjs tnd try ttd twd tzs uah ugx usd uyu uzs ves vnd xaf"
    " xcd xof xpf yer zar zmw rmb btc eth ";

// The Arabic abbreviations have a dot within them, and often another after them.
constexpr std::string_view dotted_currencies =
    " د.ا د.أ د.إ د.ب د.ت د.ج"
    " د.ع د.ك د.ل د.م ر.س ر.ع"
    " ر.ق ر.ي ج.م ج.س ل.س ل.ل ";

// Each line has the spellings of one currency. A sign such as "$" is on several lines.
constexpr std::array spellings_of_currencies{" eur € euro euros ",
                                             " usd $ us$ dollars ",
                                             " cad $ ca$ c$ dollars ",
                                             " aud $ a$ au$ dollars ",
                                             " nzd $ nz$ dollars ",
                                             " hkd $ hk$ dollars ",
                                             " sgd $ s$ dollars ",
                                             " twd $ nt$ 元 ",
                                             " mxn $ mx$ ",
                                             " ars $ ",
                                             " clp $ ",
                                             " cop $ ",
                                             " brl r$ ",
                                             " gbp £ ₤ ",
                                             " jpy ¥ ￥ jp¥ 円 ",
                                             " cny ¥ ￥ cn¥ 元 rmb ",
                                             " inr ₹ ₨ rs ",
                                             " pkr ₨ rs ",
                                             " krw ₩ ",
                                             " rub ₽ руб ",
                                             " try ₺ tl ",
                                             " ils ₪ ",
                                             " vnd ₫ ",
                                             " php ₱ ",
                                             " thb ฿ ",
                                             " uah ₴ грн ",
                                             " ngn ₦ ",
                                             " kzt ₸ ",
                                             " btc ₿ ",
                                             " sek kr ",
                                             " nok kr ",
                                             " dkk kr ",
                                             " isk kr ",
                                             " pln zł ",
                                             " czk kč ",
                                             " huf ft ",
                                             " chf fr sfr ",
                                             " ron lei ",
                                             " idr rp ",
                                             " myr rm ",
                                             " bgn лв ",
                                             " zar r "};

// Every cell with letters and digits is looked up, so the list is not searched each time.
bool is_known_currency(std::string_view word) {
  static const std::unordered_set<std::string_view> known = [] {
    std::unordered_set<std::string_view> words;
    for (std::string_view rest = known_currencies.substr(1); !rest.empty();) {
      words.insert(rest.substr(0, rest.find(' ')));
      rest.remove_prefix(rest.find(' ') + 1);
    }
    return words;
  }();
  return known.contains(word);
}

}  // namespace

bool is_currency(std::string_view text) {
  if (std::ranges::any_of(text, is_digit)) return false;
  if (text.ends_with('.')) text.remove_suffix(1);
  if (text.find_first_of("_-.:") != std::string_view::npos) return among(dotted_currencies, text);
  return text == "R" || is_known_currency(folded(text));
}

bool may_be_same_currency(std::string_view one, std::string_view other) {
  const std::string first = folded(one);
  const std::string second = folded(other);
  return first == second || std::ranges::any_of(spellings_of_currencies, [&](const char* line) {
           return among(line, first) && among(line, second);
         });
}

}  // namespace sumforge::engine
