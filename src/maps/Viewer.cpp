#include "maps/Viewer.h"

#include "base/Shipped.h"
#include "base/Strings.h"
#include "base/Text.h"
#include "maps/Job.h"
#include "maps/RecipeSliders.h"
#include "platform/Platform.h"
#include "view/FrameLoop.h"
#include "view/Window.h"

#include <fmt/format.h>
#include <fmt/ranges.h>

#include <algorithm>
#include <array>
#include <cmath>
#include <cstdint>
#include <optional>
#include <string>
#include <string_view>
#include <tuple>
#include <vector>

namespace gpgpu {
namespace {

constexpr std::int64_t maxViewSide = 2048;
const std::vector<std::string> viewNames = {"map", "terrain", "globe"}; // in the order of Projection

const std::vector<Key> viewerKeys = {{"Right drag", "pan"},
                                     {"+ -", "zoom the noise"},
                                     {"1 2 3", "map, terrain, globe"},
                                     {"[ ]", "step along z"},
                                     {"N", "next named value"}};
const std::vector<Key> mapKeys = {{"Arrows, drag", "pan"}, {"Wheel", "zoom the noise"}};

/// What is on show is always described by a NoiseOptions, so exporting it is an ordinary job with an ordinary command.
class Viewer {
public:
    Viewer(const NoiseOptions& options, const RecipeFile& recipe, noise::Generator& generator, Window& window)
        : atStart(Pinned(options)), live(atStart), loaded(recipe), current(recipe), sliders(recipe.recipe),
          generator(generator), window(window) {}

    void Run() {
        const FileWatcher watcher({loaded.path});
        Refresh();
        RunFrames(window, watcher,
                  {.describe = [&](Panel& panel) { Describe(panel); },
                   .files = [&] { return std::vector<Path>{loaded.path}; },
                   .reload = [&] { Reload(); },
                   .update = [&] { return Update(); },
                   .save = [&] { Export(); }});
    }

private:
    /// With every default spelled out, and cut down to one slice of a size that suits a screen.
    static NoiseOptions Pinned(NoiseOptions options) {
        if (options.frames > 0 && !options.map.velocity)
            options.map.velocity = defaultVelocity;
        options.frames = options.map.velocity ? 1 : 0;
        const noise::Grid grid = options.WholeGrid();
        MapOptions& map = options.map;
        if (grid.size.size() < 2)
            throw InputError("the viewer shows maps; give a size like 512x512, or write the values with -o");
        if (options.TilesVolume() && grid.size[2] > 1 && grid.size[2] != std::max(grid.size[0], grid.size[1]))
            Note("the viewer shows a slice of a volume that is as deep as its longer side");
        const std::int64_t thinning = 1 + (std::max(grid.size[0], grid.size[1]) - 1) / maxViewSide;
        map.size = grid.size;
        map.origin = grid.origin;
        for (std::size_t a = 0; a < grid.size.size(); a++) {
            map.size[a] = a < 2 ? std::max<std::int64_t>(grid.size[a] / thinning, 1) : 1;
            map.origin[a] /= thinning;
        }
        map.step = grid.step * static_cast<double>(thinning);
        map.extent.reset();
        map.palette = map.palette.empty() ? "alpine" : map.palette;
        map.view = !map.view.empty() ? map.view : grid.surface == noise::Surface::Sphere ? "globe" : "terrain";
        options.tiles = {1, 1};
        options.loop = false;
        options.heights.reset();
        options.shards = options.common.repeat = 1;
        options.shard = options.frames = 0;
        return options;
    }

    /// A globe shows the same recipe on a sphere.
    NoiseOptions OnShow() const {
        NoiseOptions shown = live;
        if (live.map.view == "globe" && live.map.surface != "sphere") {
            shown.map.surface = "sphere";
            shown.tileable = false;
            shown.map.size = {2 * live.map.size[1], live.map.size[1]};
            shown.map.origin = {0, 0};
        }
        shown.map.shade = live.map.shade || live.map.view != "map";
        if (live.show != atStart.show)
            shown.map.range.reset();
        return shown;
    }

    void Adopt(const RecipeFile& recipe) {
        current = loaded = recipe;
        sliders = RecipeSliders(recipe.recipe);
        edited = false;
        const std::vector<std::string> names = recipe.recipe.Names();
        if (std::count(names.begin(), names.end(), live.show) == 0)
            live.show.clear();
    }

    void Describe(Panel& panel) const {
        panel.Heading(loaded.name);
        panel.Text(fmt::format("{}\nFrame {:.1f} ms, noise {:.2f} ms\nValues from {:.4g} to {:.4g}",
                               generator.Description(), window.FrameMilliseconds(), milliseconds, range.min,
                               range.max));
        if (trouble)
            panel.Problem(*trouble);
    }

    void Reload() {
        Adopt(RecipeFile::Load(loaded.path.string()));
        Refresh();
    }

    bool Update() {
        bool changed = Navigate();
        changed |= Controls(window.GetPanel());
        if (changed)
            Refresh();
        return changed;
    }

    bool Navigate() {
        const Input& input = window.GetInput();
        const auto before = std::tuple(live.map.origin, live.map.step, live.shift, live.map.view);
        for (std::size_t i = 0; i < viewNames.size(); i++)
            live.map.view = input.Pressed(static_cast<char>('1' + i)) ? viewNames[i] : live.map.view;
        const bool flat = live.map.view == "map";
        const auto times = [&](std::string_view keys) {
            return static_cast<double>(std::count_if(input.keys.begin(), input.keys.end(), [&](char key) {
                return keys.find(key) != std::string_view::npos;
            }));
        };
        const double zoom = std::pow(1.25, times("+=") - times("-") + (flat ? input.wheel : 0));
        const double step = std::clamp(*live.map.step / zoom, 1e-10, 1e6);
        const bool wrapped = OnShow().WholeGrid().surface != noise::Surface::Plane;
        for (std::size_t a = 0; a < (wrapped && !live.tileable ? 1U : 2U); a++) {
            const double dragged = (input.pan[a] + (flat ? input.drag[a] - input.arrows[a] : 0)) * (a == 0 ? -1 : 1);
            const double half = static_cast<double>(live.map.size[a]) / 2;
            std::int64_t& origin = live.map.origin[a];
            if (step != *live.map.step && !wrapped) // about the centre
                origin = std::llround(
                    std::clamp((static_cast<double>(origin) + half) * *live.map.step / step - half, -4e18, 4e18));
            origin += std::llround(dragged * static_cast<double>(live.map.size[1]) / 2);
        }
        live.map.step = step;
        live.shift[2] += 5 * step * (times("]") - times("["));
        for (std::size_t a = 0; a < 3 && live.map.velocity && live.common.screenshot.empty(); a++)
            live.shift[a] += (*live.map.velocity)[a] * live.fps * window.SecondsToAdvance();
        if (input.Pressed('R')) {
            live = atStart;
            Adopt(loaded);
            return true;
        }
        return before != std::tuple(live.map.origin, live.map.step, live.shift, live.map.view);
    }

    static bool Choose(Panel& panel, const std::string& label, std::string& choice, std::vector<std::string> items,
                       bool next = false) {
        if (std::count(items.begin(), items.end(), choice) == 0)
            items.push_back(choice);
        auto index = static_cast<int>(std::find(items.begin(), items.end(), choice) - items.begin());
        const bool changed = panel.Choice(label, index, items) || next;
        choice = items[(index + (next ? 1 : 0)) % items.size()];
        return changed;
    }

    bool Controls(Panel& panel) {
        bool changed = Choose(panel, "view", live.map.view, viewNames);
        changed |= Choose(panel, "palette", live.map.palette, ShippedNames("palettes"));
        std::vector<std::string> names = current.recipe.Names();
        names.insert(names.begin(), "(result)");
        std::string shown = live.show.empty() ? names[0] : live.show;
        changed |= Choose(panel, "value", shown, names, window.GetInput().Pressed('N'));
        live.show = shown == names[0] ? "" : shown;
        changed |= panel.Seed(live.common.seed);
        if (auto z = static_cast<float>(live.shift[2]); panel.Slider("z", z, -5, 5)) {
            live.shift[2] = z;
            changed = true;
        }
        if (auto relief = static_cast<float>(live.Relief()); panel.Slider("relief", relief, 0.01F, 5)) {
            live.map.relief = relief;
            changed = true;
        }
        panel.Heading("The recipe's numbers");
        if (const auto text = sliders.Draw(panel, current.recipe)) {
            current.recipe = noise::Recipe(*text, current.name);
            changed = edited = true;
        }
        return changed;
    }

    void Refresh() {
        const NoiseOptions shown = OnShow();
        const noise::Grid grid = shown.WholeGrid();

        generator.SetSeed(shown.common.seed);
        Sampler sampler(generator, Scene(current.Graph(shown.show), shown), nullptr);
        sampler.WarmUp(grid);
        const auto piece = sampler.Sample(grid);
        trouble = sampler.trouble;
        milliseconds = sampler.milliseconds;
        range = piece->range;

        const Palette palette = Palette::Load(shown.map.palette);
        const auto ends = shown.map.range.value_or(std::array{range.min, range.max});
        const auto projection =
            static_cast<Projection>(std::find(viewNames.begin(), viewNames.end(), shown.map.view) - viewNames.begin());
        const double longerSide = static_cast<double>(std::max(grid.size[0], grid.size[1])) * grid.step;
        window.Show(HeightField{piece->values, static_cast<std::size_t>(grid.size[0]),
                                static_cast<std::size_t>(grid.size[1]), ends[0], ends[1], &palette, projection,
                                static_cast<float>(std::min(shown.Relief() / longerSide, 0.4)), shown.map.shade});
    }

    void Export() {
        NoiseOptions shown = OnShow();
        std::string path = "noise.png";
        for (int i = 2; IsFile(path); i++)
            path = fmt::format("noise-{}.png", i);
        shown.common.outputs = {path};
        Job(shown, current).Run(generator);

        const MapOptions& map = shown.map;
        std::string command = fmt::format(
            "gpgpu noise {} --size {} --origin {} --step {} --shift {} --seed {} --palette {} --relief {} --range {}",
            platform::QuoteForShell(edited || loaded.name == "<recipe>" ? OnOneLine(current.recipe) : loaded.name),
            fmt::join(map.size, "x"), fmt::join(map.origin, ","), *map.step, fmt::join(shown.shift, ","),
            shown.common.seed, platform::QuoteForShell(map.palette), shown.Relief(),
            map.range ? fmt::format("{}", fmt::join(*map.range, ",")) : "auto");
        command += shown.tileable ? " --tileable" : " --surface " + (map.surface.empty() ? "plane" : map.surface);
        command += (map.shade ? " --shade" : "") + (shown.show.empty() ? "" : " --show " + shown.show);
        Say(fmt::format("Wrote {0}, which this command reproduces:\n{1} -o {0}", path, command));
    }

    NoiseOptions atStart;
    NoiseOptions live;
    RecipeFile loaded;  ///< as on disk
    RecipeFile current; ///< with the sliders' numbers
    bool edited = false;
    RecipeSliders sliders;
    noise::Generator& generator;
    Window& window;
    noise::Range range;
    double milliseconds = 0;
    std::optional<std::string> trouble; ///< with the values on show
};

} // namespace

bool RunViewer(const NoiseOptions& options, const RecipeFile& recipe, noise::Generator& generator) {
    const auto window = Window::Open(
        {"gpgpu: " + recipe.name, options.common.screenshot, !options.common.noPanel, viewerKeys, mapKeys});
    if (window)
        Viewer(options, recipe, generator, *window).Run();
    return window != nullptr;
}

} // namespace gpgpu
