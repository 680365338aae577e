// A heat-bath move on an activation order. The neighbours of a vertex cut the time axis into slots; one pass in time
// order prices them all, and the least price plus Gumbel noise picks one with its Boltzmann probability. Sorting is
// by counting smaller keys in vector lanes, which has no branch to mispredict.

#include <algorithm>
#include <cstring>
#include <limits>

#include "tsslab/algorithms/anneal/activation_order.hpp"
#include "tsslab/algorithms/anneal/portable_math.hpp"
#include "tsslab/algorithms/anneal/radix_sort.hpp"

namespace tsslab {
namespace {

constexpr int kOrderLanes = Neighbourhoods::kPadding;
using IntLanes [[gnu::vector_size(4 * kOrderLanes)]] = std::int32_t;
using FloatLanes [[gnu::vector_size(4 * kOrderLanes)]] = float;
constexpr IntLanes kLaneNumbers = {0, 1, 2, 3, 4, 5, 6, 7};

// Lanes pass by reference, since their calling convention depends on the instruction set.
template <class Lanes>
[[gnu::always_inline]] inline void load_lanes(Lanes& lanes, const void* from) {
  std::memcpy(&lanes, from, sizeof lanes);
}
template <class Lanes>
[[gnu::always_inline]] inline void store_lanes(void* to, const Lanes& lanes) {
  std::memcpy(to, &lanes, sizeof lanes);
}

constexpr std::size_t kNoiseSize = 4096;

// Minus a Gumbel variable, with a tail that repeats the head so that lanes can be loaded at any offset.
const float* gumbel_noise() {
  static const std::vector<float> table = [] {
    std::vector<float> noise(kNoiseSize);
    for (std::size_t i = 0; i < kNoiseSize; ++i) {
      noise[i] = static_cast<float>(portable_log(-portable_log((static_cast<double>(i) + 0.5) / kNoiseSize)));
    }
    Random(0).shuffle(noise);
    for (int i = 0; i < kOrderLanes; ++i) noise.push_back(noise[i]);
    return noise;
  }();
  return table.data();
}

}  // namespace

// Inlined whole into one function for each instruction set. They compute the same bits.
class ActivationOrder::Mover {
 public:
  Mover(ActivationOrder& order, const Prices& prices, Random& random)
      : order_(order),
        graph_(order.graph_),
        places_(order.places_.data()),
        prices_(prices),
        slope_((1 - prices.charge) * (1 + prices.bend)),
        random_(random) {
    const std::size_t length = graph_.largest + 2 * kOrderLanes;
    order.integers_.resize(5 * length);
    order.reals_.resize(2 * length);
    time_ = order.integers_.data();
    key_ = time_ + length;
    rank_ = key_ + length;
    by_time_ = rank_ + length;
    lack_ = by_time_ + length;
    loss_ = order.reals_.data();
    harm_ = loss_ + length;
  }

  [[gnu::always_inline]] void move_all(Vertex first, Vertex last) {
    for (Vertex v = first; v < last; ++v) {
      // Hubs are dear to move and seldom change their role.
      const Vertex degree = graph_.degree(v);
      if (degree <= kCountedDegree || random_.below(degree) < kCountedDegree) move(v);
    }
  }

#ifdef __x86_64__
  [[gnu::target("avx2")]]
#endif
  void
  move_all_avx2(Vertex first, Vertex last) {
    move_all(first, last);
  }

 private:
  static constexpr int kCountedDegree = 1 << kIndexBits;

  // Slot i lies after the first i neighbours in time.
  struct Slots {
    int last;
    int old;
  };
  struct Choice {
    int slot;
    float price;
  };

  [[gnu::always_inline]] void move(Vertex v) {
    const std::size_t first = graph_.first[v];
    const int degree = static_cast<int>(graph_.degree(v));
    const bool was_out = order_.left_out(v);
    const Slots slots = survey(first, degree, places_[v].time);
    sort_by_time(degree);
    Choice choice = choose(graph_.need[v], graph_.weight_in.data() + first, slots.last);

    std::int32_t time = kLeftOut;
    if (prices_.quota < graph_.vertex_count() && harm_[slots.last] + absence_price(was_out) < choice.price) {
      choice.slot = slots.last;
    } else {
      const std::int32_t after = choice.slot == 0 ? -1 : time_[by_time_[choice.slot - 1]];
      const std::int32_t before = choice.slot == slots.last ? kLeftOut : time_[by_time_[choice.slot]];
      if (before - after < 2) return;
      time = after + 1 + random_.below(before - after - 1);
    }
    const std::int32_t sign = choice.slot > slots.old ? 1 : -1;
    const Vertex* const neighbours = graph_.vertex.data() + first;
    const std::int32_t* const weights = graph_.weight_out.data() + first;
    for (int i = std::min(choice.slot, slots.old), end = std::max(choice.slot, slots.old); i < end; ++i) {
      places_[neighbours[by_time_[i]]].lack += sign * weights[by_time_[i]];
    }
    places_[v] = {time, lack_[choice.slot]};
    order_.present_ += Vertex{was_out} - Vertex{time == kLeftOut};
  }

  [[gnu::always_inline]] void price(const IntLanes& lack, const FloatLanes& need, FloatLanes& result) const {
    const IntLanes lacks = lack > 0;
    const FloatLanes amount = __builtin_convertvector(lack & lacks, FloatLanes);
    const FloatLanes paid = prices_.charge + slope_ * amount / (need + prices_.bend * amount);
    result = reinterpret_cast<FloatLanes>(reinterpret_cast<IntLanes>(paid) & lacks);
  }

  // Notes each neighbour's time, and what it loses if the vertex comes after it.
  [[gnu::always_inline]] Slots survey(std::size_t first, int degree, std::int32_t old_time) {
    const Vertex* const neighbours = graph_.vertex.data() + first;
    IntLanes present = {}, earlier = {};
    for (int i = 0; i < degree; i += kOrderLanes) {
      IntLanes times = {}, lacks = {};
#pragma GCC unroll 8
      for (int lane = 0; lane < kOrderLanes; ++lane) {
        times[lane] = places_[neighbours[i + lane]].time;
        lacks[lane] = places_[neighbours[i + lane]].lack;
      }
      const IntLanes index = kLaneNumbers + i;
      times |= (index >= degree) & kLeftOut;
      const IntLanes is_present = times < kLeftOut;
      const IntLanes helped = times > old_time;
      IntLanes weight;
      load_lanes(weight, graph_.weight_out.data() + first + i);
      FloatLanes need;
      load_lanes(need, graph_.neighbour_need.data() + first + i);
      const IntLanes unhelped_lack = lacks + (weight & helped);
      FloatLanes without, with;
      price(unhelped_lack, need, without);
      price(unhelped_lack - weight, need, with);
      store_lanes(loss_ + i, without - with);
      store_lanes(time_ + i, times);
      store_lanes(key_ + i, (times << kIndexBits) | (index & (kCountedDegree - 1)));
      present -= is_present;
      earlier -= is_present & ~helped;
    }
    Slots slots = {0, 0};
#pragma GCC unroll 8
    for (int lane = 0; lane < kOrderLanes; ++lane) {
      slots.last += present[lane];
      slots.old += earlier[lane];
    }
    return slots;
  }

  [[gnu::always_inline]] void sort_by_time(int degree) {
    if (degree > kCountedDegree) {
      return radix_sort(
          degree, [time = time_](std::size_t i) { return time[i]; }, by_time_, rank_);
    }
    for (int i = 0; i < degree; i += 2 * kOrderLanes) {
      IntLanes low;
      load_lanes(low, key_ + i);
      IntLanes high;
      load_lanes(high, key_ + i + kOrderLanes);
      IntLanes low_rank = {}, high_rank = {};
      for (int j = 0; j < degree; ++j) {
        low_rank -= low > key_[j];
        high_rank -= high > key_[j];
      }
      store_lanes(rank_ + i, low_rank);
      store_lanes(rank_ + i + kOrderLanes, high_rank);
    }
    for (int i = 0; i < degree; ++i) by_time_[rank_[i]] = i;
  }

  // Notes what the vertex lacks in each slot and what its neighbours lose by it, and draws one.
  [[gnu::always_inline]] Choice choose(std::int32_t need, const std::int32_t* weights, int last_slot) {
    std::int32_t lack = lack_[0] = need;
    float harm = harm_[0] = 0;
    for (int slot = 0; slot < last_slot; ++slot) {
      const std::int32_t neighbour = by_time_[slot];
      lack_[slot + 1] = lack -= weights[neighbour];
      harm_[slot + 1] = harm += loss_[neighbour];
    }

    const FloatLanes own_need = FloatLanes{} + static_cast<float>(std::max(need, 1));
    FloatLanes least = FloatLanes{} + std::numeric_limits<float>::max();
    IntLanes least_slot = {};
    for (int i = 0; i <= last_slot; i += kOrderLanes) {
      const IntLanes slots = kLaneNumbers + i;
      IntLanes lacks;
      FloatLanes harms, noise, total;
      load_lanes(lacks, lack_ + i);
      load_lanes(harms, harm_ + i);
      load_lanes(noise, noise_ + random_.below(kNoiseSize));
      price(lacks, own_need, total);
      total += harms + prices_.temperature * noise;
      const IntLanes better = (total < least) & (slots <= last_slot);
      least = better ? total : least;
      least_slot = better ? slots : least_slot;
    }
    Choice choice = {least_slot[0], least[0]};
#pragma GCC unroll 8
    for (int lane = 1; lane < kOrderLanes; ++lane) {
      choice.slot ^= (choice.slot ^ least_slot[lane]) & -static_cast<int>(least[lane] < choice.price);
      choice.price = std::min(choice.price, least[lane]);
    }
    return choice;
  }

  [[gnu::always_inline]] float absence_price(bool is_out) {
    constexpr float kHighest = 1.5F;  // above a seed's price, so that the quota can always be met
    const std::int64_t short_by = std::int64_t{prices_.quota} - order_.present_ + (is_out ? 0 : 1);
    return std::clamp(prices_.absence + prices_.stiffness * static_cast<float>(short_by), 0.0F, kHighest) +
           prices_.temperature * noise_[random_.below(kNoiseSize)];
  }

  ActivationOrder& order_;
  const Neighbourhoods& graph_;
  Place* places_;
  Prices prices_;
  float slope_;
  Random& random_;
  const float* noise_ = gumbel_noise();
  std::int32_t *time_, *key_, *rank_;  // by neighbour
  float* loss_;
  std::int32_t *by_time_, *lack_;  // by slot
  float* harm_;
};

void ActivationOrder::move(Vertex first, Vertex last, const Prices& prices, Random& random) {
  Mover mover(*this, prices, random);
  avx2_ ? mover.move_all_avx2(first, last) : mover.move_all(first, last);
}

}  // namespace tsslab
