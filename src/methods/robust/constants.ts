// Every number that the method is tuned by. Each is marked:
//   derived    follows from the model or from arithmetic
//   budget     trades time against thoroughness
//   empirical  chosen on real scans and generated scenes together

// ---- The glance and the tree

/** Budget: the points that the host looks at, and how many of their normals the search starts from. */
export const GLANCE_POINTS = 4096;
export const HINTS = 64;
/** Derived: in units, within one of which the bulk lies. Points further out do not stretch the curve. */
export const STRAY_REACH = 16;
/** Empirical: a leaf has up to this many points a dimension, enough to beat chance with one plane. */
export const LEAF_POINTS_PER_DIM = 20;
/** Empirical: fewer levels of a coordinate than `some` may be shelves, and more than `many` never are. */
export const LEVELS = { few: 4, some: 20, many: 100 };
/** Empirical: so few points a dimension are a handful, and one plane if chance would rarely leave them as flat. */
export const HANDFUL_PER_DIM = 10;
export const HANDFUL_CHANCE = 0.02;

// ---- Tiles

/** Empirical: a tile is up to this many noise deviations wide, unless it is a leaf. */
export const TILE_SCALES = 30;
/** Derived: a window is four deviations by definition, and wider than the relief that it is meant to hold. */
export const WINDOW_TILE = 0.7;
/** Empirical: a cloud of so few leaves is one tile, and the model is then the paper's. */
export const ONE_TILE_LEAVES = 4;
/** Budget: a node of up to so many leaves' worth of points is one tile. */
export const TILE_LEAVES = 2.1;
/** Empirical: and in a crowded cloud so many more points, over the plane's dimensions: a line has fewest of a tile's points. */
export const CROWDED_POINTS = 240;
/** Budget: EM runs on up to this many leaves' worth of each tile, but on no fewer points in all than the second. */
export const TILE_SAMPLE_LEAVES = 0.85;
export const LEAST_SAMPLE = 20000;
/** Empirical: a tile that is wider than this many deviations, and not plain, gives more in proportion. */
export const SPARSE_SCALES = 60;
/** Empirical: tiles are neighbours across a gap of up to this share of the smaller. */
export const NEIGHBOUR_GAP = 0.4;

// ---- The search

/** Budget: evaluations of a point against a plane, for each level of the tree. */
export const SEARCH_BUDGET = 4e5;
/** Budget: the nodes above the leaves whose leaves are all searched. A cloud with no more is searched in one go. */
export const PROBED_NODES = 300;
/** Empirical: a node of so many levels above the leaves is plain where a plane holds this share, with at most this times the usual noise. */
export const PLAIN_LEVELS = 2;
export const PLAIN_SHARE = 0.93;
export const PLAIN_NOISE = 1.7;
/** Budget: the fewest and the most rounds of search. */
export const ROUNDS = 2;
export const MOST_ROUNDS = 8;
/** Budget: a crowded cloud gets one more round for each time that its sample fits into the second, and a scan the square root of that for the first. */
export const LEAST_WORK = 12000;
export const CROWDED_WORK = 1.6e5;
/** Empirical: a cloud is not crowded at all where this share of it lies in cells that one plane fills. */
export const SCAN_PURITY = 0.5;
/** Budget: the share of the search's budget that such a cloud gets. */
export const SCAN_EFFORT = 0.22;
/** Budget: the rounds end once so many have each added less than this factor to the points explained. A cloud of one tile can afford more. */
export const PROGRESS = 1.02;
export const PATIENCE = 2;
export const ONE_TILE_PATIENCE = 4;
/** Budget: an annealed search goes on all the same, while under this share of the points is explained. */
export const BLIND_SHARE = 0.5;
/** Empirical: a stalled search tries half-widths of up to this many times the median scale. */
export const STALLED_WINDOW = 4;
/** Empirical: under a caller's window, the search tries half-widths down to this share of it. */
export const FINEST_WINDOW = 0.125;
/** Budget: a later search's share of the budget, from where all points are explained to a small cloud where few are. */
export const LEAST_EFFORT = 0.2;
export const MOST_EFFORT = 4;
/** Budget: a sample is fitted for a whole cloud only if this share of it is plain. */
export const OVERVIEW_PLAIN = 0.15;
/** Empirical: and if under this share still shows layers. Fewer than about half show as rough planes, but more pass for the sensor's noise. */
export const OVERVIEW_LAYERED = 0.25;
/** Empirical: a plane of that sample pays so many more nats. */
export const OVERVIEW_COST = 15;
/** Empirical: among its leftovers, a plane counts as overlooked if it saves this many times its cost, as some 25 clean points do, and has this share of the density of the sparsest. */
export const OVERLOOKED = 2.2;
export const SPARSEST = 0.2;
/** Derived: the share of a sample's points that must differ. Rounding makes a few of a dense cloud's equal. */
export const DISTINCT = 0.999;
/** Empirical: the least ratio of a plane's breadth to its thickness, as deviations. A blob's is under 3. */
export const LEAST_FLATNESS = 3.5;
/** Empirical: cells that are no flatter than this, in the median, may each hold several faces. */
export const CLEAR_FLATNESS = 5.5;
/** Empirical: a candidate narrower than this share of its length is one scan line. */
export const LEAST_ASPECT = 0.0625;
/** Empirical: a rod has over so many points in a tile. Beside it, clutter gives a plane up to this many times those of its sidebands. */
export const ROD_POINTS = 8;
export const ROD_CLUTTER = 2;
/** Empirical: over all its tiles, a rod is no flatter than this. */
export const ROD_FLATNESS = 5;
/** Empirical: this share of a rod may lie in tiles where a few far points hide that it is a line. */
export const ROD_REST = 0.3;
/** Empirical: a candidate is a slab where it is this many times noisier than planes inside it, and this many spacings thick. */
export const SLAB_NOISE = 4;
export const SLAB_SPACINGS = 0.25;
/** Empirical: a plane with so many leaves' worth of points is thinned until a leaf is this many of its deviations wide. */
export const SLICED_LEAVES = 16;
export const SLICED_SCALES = 11;
/** Empirical: but not where far thinner planes, which are so many nats beyond chance, hold this share of its points. */
export const THIN_SURPLUS = 7;
export const THIN_SHARE = 0.05;
/** Empirical: nor unless the sliced planes hold this share of a stretch. */
export const SLICED_SHARE = 0.3;
/** Budget: a thinning that spares under this share of the points that count is not worth a second survey. */
export const SLICES_SPARED = 0.15;
/** Empirical: a surface is searched again where it is less flat than this, or this many times noisier than its place. */
export const DOUBTFUL_FLATNESS = 6;
export const DOUBTFUL_NOISE = 2.5;
/** Budget: a cloud of one tile can afford to doubt flatter surfaces. */
export const ONE_TILE_FLATNESS = 12;

// ---- Clumps

/** Empirical: a blob of fewer points than this holds no plane, and a ribbon of fewer shows no tails. */
export const FEW_POINTS = 12;
/** Budget: the most stretches of the curve, each with a probe for clumps and a stride, and how many are judged together. */
export const MOST_STRETCHES = 256;
export const POOLED_STRETCHES = 24;
/** Empirical: a stretch shows its noise, against ribbons or slices, where this share of it lies in leaves that a true plane fills. */
export const RESOLVED_SHARE = 0.1;
/** Derived: on a line, twice as many neighbours reach twice as far, or up to the first as a probe's steps count them. Chance adds the second, over the root of their number. */
export const LINE_GAP = 2.3;
export const CHANCE_GAP = 1.5;
/** Empirical: the shares of probes in clumps from which a stretch is thinned at all, and in full. A line of random points has a quarter. */
export const CLUMPED_BY_CHANCE = 0.3;
export const CLUMPED_SURELY = 0.6;
/** Empirical: clumps are the rule in a cloud where this share of all probes lies in them. */
export const CLUMPED_WIDELY = 0.4;
/** Empirical: mere twins must have this share. Where fewer points had one, thinning cost labelled roofs more than it gained. */
export const TWINNED = 0.9;
/** Empirical: a point's copies have noise of their own, so thinning leaves this much of one. */
export const COPIES_WORTH = 0.5;
/** Budget: a thinning that spares under this share of the points is not worth a second tree. */
export const LEAST_SPARED = 0.03;

// ---- Ribbons

/** Empirical: a ribbon's middle and spread differ from its slab's by less than this share of the slab's deviation. */
export const RIBBON_SPAN = 0.5;
/** Empirical: the mean square of how far a slab's ribbons leave their ray, for each unit that the ray leaves the slab. */
export const RAY_SCATTER = 0.1;
/** Empirical: a cloud is thinned where this share of it lies in ribbons. Fourteen ordinary scans had 0.04 at most. */
export const RIBBON_SHARE = 0.1;
/** Empirical: or where some stretches have this share. Those of the same scans had 0.22 at most. */
export const LOCAL_RIBBON_SHARE = 0.4;
/** Empirical: where ribbons are widespread, a stretch has them from this share. Elsewhere it needs `RIBBON_SHARE`. */
export const STRETCH_RIBBON_SHARE = 0.03;
/** Empirical: the weight, in those shares, of a leaf that has found no plane. */
export const SILENT_LEAF = 0.1;
/** Empirical: thinning leaves so many points in the least slabs that showed. */
export const THINNED_POINTS = 100;
/** Empirical: ribbons reach further than these times their median height, at this quantile. Gaussian heights reach 3.45, and an even strip's 2. */
export const BELL_SHARE = 0.98;
export const OWN_BELL = 2.4;
export const SLAB_BELL = 2.95;
/** Empirical: chance adds up to this to those ratios, over the root of the number of distances. */
export const BELL_CHANCE = 3;
/** Budget: the sample that they come from. */
export const BELL_SAMPLE = 2 ** 18;

// ---- The sensor's eye

/** Budget: how many planes before it each is compared with. */
export const STACK_NEIGHBOURS = 4;
/** Empirical: two planes lie over each other where their gap is this share of the way between their middles. */
export const STACK_SLOPE = 0.1;
/** Empirical: they meet in a point that is within this share of their gap from both. */
export const MEETING_GAP = 0.3;
/** Budget: the points that are tried, and the stacks that score each. */
export const MEETING_DRAWS = 48;
export const SCORED_STACKS = 128;
/** Empirical: this share of all stacks meets in an eye. */
export const EYE_SHARE = 0.15;
/** Empirical: it has so many stacks for each plane that it drops. Single turns of up to 32 beams had 0.39 or more. */
export const EYE_WITNESSES = 0.37;
/** Empirical: the least over the middle deviation of its sheets' normals. Sensors had 0.2 or more, and fins 0.05 at most. */
export const EYE_SPREAD = 0.12;
/** Derived: no one sheet has this share of the stacks' planes, as one of three would. */
export const SHEET_SHARE = 0.3;
/** Empirical: rays further apart than this are nearly opposite. The cones of two beams, as far up as down, share planes along such. */
export const OPPOSITE_COSINE = -0.7;
/** Empirical: the quantile of the stacks' angles that is the pitch, as many skip a sheet. The same from above gives a full sheet's density and a far one's range. */
export const SHEET_QUANTILE = 0.1;
/** Empirical: a plane in one sheet has under so many times those. */
export const SHEET_DENSITY = 3;
export const SHEET_RANGE = 6;
/** Derived: two sheets spread a plane's points by half a pitch, and by this where one has a twenty-fifth of them. */
export const SHEET_HEIGHT = 0.2;

// ---- Noise

/** Empirical: in 3D, the least noise as a share of the points' spacing. */
export const SPACING_FLOOR = 0.025;
/** Empirical: but at most this many times the sensor's usual noise. */
export const FLOOR_OVER_USUAL = 20;
/** Empirical: one plane fills a cell where it has this share, and so many such cells describe the sensor. */
export const PURE = 0.7;
export const FEWEST_PURE = 20;
/** Empirical: a plane is a scanner's sweep under these shares of the usual noise and of its cell, or under the last of the noise alone. */
export const SWEEP_NOISE = 0.35;
export const SWEEP_SHARE = 0.6;
export const EXACT_NOISE = 0.025;
/** Empirical: a plane is rough from this many times the sensor's quiet noise or, where that is unknown, its place's. */
export const ROUGH = 3;
/** Empirical: the levels of the tree over which correlated noise keeps growing, and the cells that it takes to believe that. */
export const GROWTH_LEVELS = 2.2;
export const GROWTH_PRIOR = 100;
/** Derived: noise grows at most as a cell's side does, which is this power of its points with room for chance. Faster growth is relief. */
export const STEEPEST_GROWTH = 0.9;
/** Empirical: the share of the grown noise below which no plane's may fall. */
export const PLACE_SHARE = 0.72;
/** Empirical: thickness is measured against at least this share of the sensor's grown noise, or quiet places would break up. */
export const USUAL_SHARE = 0.87;
/** Empirical: prior weights, in points. A node's noise is drawn to its parent's, a tile's to its surface's, and a surface's to all the others'. */
export const NOISE_SHRINKAGE = 100;
export const NOISE_PRIOR = 12;
export const SCALE_PRIOR = 2;
/** Empirical: EM may raise the noise this far beyond what a search has seen. */
export const NOISE_CAP = 1.7;

// ---- The mixture

/** Derived: the kernel's scale for Gaussian noise, in deviations. */
export const GAUSSIAN_SCALE = 0.87;
/** Empirical: under a caller's window, the kernel's scale is at least this many times the plane's own. */
export const WINDOW_SCALE = 1.2;
/** Empirical: and EM looks so many times as far as the window reaches, or a plane could not move towards the points that it just misses. */
export const WINDOW_SLACK = 1.15;
/** Empirical: a warp spreads a tile's clutter over no more than this many scales. */
export const CLUTTER_SCALES = 26;
/** Empirical: the nats that a pair must gain to be tried next door, and what its free weight gains by chance. */
export const SPREAD_GAIN = 0.5;
export const TILE_COST = 0.38;
/** Empirical: nor is it tried next door with under this part of its usual share of a tile: there it only cuts a strip from something else. */
export const SPREAD_SHARE = 0.22;
/** Empirical: or where its emptier sideband's share of its points is over the first, plus the second times what is usual for it. */
export const SPREAD_CLUTTER = 0.05;
export const SPREAD_OVER_USUAL = 3;
/** Empirical: the prior weight, in points, that carries a sparse plane through clutter from tile to tile. */
export const SPARSE_PRIOR = 16;
/** Empirical: the clutter's share of its density in the hard phase, beside a plane with clean sidebands. */
export const LAST_CLUTTER = 0.07;
/** Empirical: it rises by this many times the emptier sideband's share of the plane's count. */
export const TAIL_CLUTTER = 4;
/** Empirical: that holds in full in the tiles where the plane has had this many points. */
export const PRESENT = 4;
/** Empirical: a surface ends at a plane if its middle is this many deviations from it. An even strip's is 1.7 from its edge. */
export const ENDS_AT = 1.15;
/** Empirical: two surfaces that lie one over the other meet in a step, and not an edge, above this cosine. */
export const STEP_COSINE = 0.9;
/** Empirical: a point with more copies than this, in a cloud that has few, marks missed returns. */
export const PILE = 256;
/** Empirical: in a cloud that has many, it takes so many times the usual number. */
export const PILE_OVER_USUAL = 64;

// ---- The score

/** Empirical: nats for a plane beyond its parameters. */
export const PLANE_COST = 6;
/** Empirical: the most places that it pays for choosing among, and the weight of the log of their number. */
export const PLACES = 2000;
export const PLACE_COST = 1.9;
/** Empirical: the share of its cost that a surface pays while it is on trial. */
export const TRIAL_COST = 0.6;
/**
 * Empirical: the last deaths are followed by another step where they free this share of a scan's explained points, or any of a
 * crowded cloud's. Facets of a curved surface lose less, but would go on losing it, as the dead ones' points fill their sidebands.
 */
export const MANY_DEATHS = 0.2;
/** Empirical: the share of the label cost that a merge of neighbours saves, where their residuals are correlated and where they are white. */
export const SIZE_REWARD = 0.67;
export const WHITE_REWARD = 0.53;
/** Empirical: a step of this many deviations between two surfaces halves that reward. */
export const STEP = 4.5;
/** Empirical: a fold counts as a step of this many times the smaller one's breadth, times the squared sine of their angle. */
export const FOLD = 2.5;
/** Empirical: so does a ratio of their noises, by the second for each unit beyond the first. */
export const LIKE_GRAIN = 3;
export const GRAIN_STEP = 1.5;
/** Empirical: that reward between surfaces that do not touch, and the nats that their lying in one plane costs. */
export const DETACHED_REWARD = 0.13;
export const DETACHED_COST = 4;
/** Empirical: the floor of such surfaces' thickness. */
export const DETACHED_FLOOR = 0.1;
/** Empirical: the weight of layers' label cost among few and among many points. Last, the floor of their thickness. */
export const LAYER_COST = 0.5;
export const LAYER_REWARD = 1.5;
export const LAYER_FLOOR = 0.5;
/** Empirical: layers are parallel to within this cosine. */
export const LAYER_COSINE = 0.99;
/** Empirical: their further reward where they lie under this many spacings apart. */
export const UNRESOLVED_REWARD = 0.4;
export const UNRESOLVED_GAP = 0.6;
/** Empirical: the points at which half the rewards are given, side by side and in layers. */
export const ALLOWANCE_POINTS = 60;
export const LAYER_POINTS = 25;
/** Empirical: a thickness below the first is not worth a plane, and each point pays a nat for each second one. */
export const THICKNESS_FLOOR = 0.8;
export const THICKNESS_LIMIT = 35;
/** Empirical: it also pays the square of its plane's thickness over this. */
export const SLAB_THICKNESS = 42;
/** Empirical: each point pays this many nats over its plane's flatness squared. */
export const BULK_COST = 7;
/** Derived: the thickness that white noise can show in a few tiles. */
export const WHITE = 1.2;
/** Empirical: design effects of correlated residuals. Of any bend, of a bow of under BOW_ANGLE radians, and in a death. */
export const BEND_DESIGN = 1;
export const BOW_DESIGN = 7;
export const BOW_ANGLE = 0.065;
export const CORRELATED_POINTS = 2.1;
/** Empirical: a sensor's ripples have one in every death too, which is this power of their growth. */
export const GROWTH_DESIGN = 0.28;
/** Empirical: the clutter under a plane is its fuller sideband, and this share of the difference between the two. */
export const ONE_SIDED = 0.85;
/** Empirical: in a crowded cloud, this share more of what the difference has beyond chance. Such a slab is the face of a volume. */
export const VOLUME_FACE = 0.7;
/** Empirical: and this share of both for each e-fold of its roughness, up to the second. */
export const ROUGH_SIDEBAND = 0.9;
export const ROUGHEST = 8;
/** Empirical: the part of those shares that counts on a scan. */
export const SCAN_DOUBT = 0.3;
/** Empirical: a surface outlives a weaker one that is this many nats a point mingled with it: on trial, and in the end. */
export const TRIAL_MINGLING = 0.25;
export const LAST_MINGLING = 0.15;
/** Empirical: the nats a point that a plane in clutter must gain. */
export const POINT_TOLL = 0.45;
/** Empirical: that toll is full where the sidebands each have this share of the plane's count. */
export const TOLL_CLUTTER = 0.15;
/** Empirical: the share of the size reward that a surface forgoes for points which a larger one would take. */
export const COVER = 0.56;

// ---- Splits and joins

/** Empirical: a split needs this ratio, so that a merge does not undo it. */
export const SPLIT_MARGIN = 1.2;
/** Empirical: where `planeCount` asks for more planes, births and merges are judged at this share of the usual bar. */
export const LENIENT_BAR = 0.5;
/** Budget: the places along an axis at which a cut is tried. */
export const SPLIT_SLOTS = 8;
/** Derived: two layers four deviations apart leave a valley of this depth. */
export const VALLEY = 0.5;
/** Empirical: a profile speaks for a surface that has merged since, while it has this share of its points. */
export const PROFILED_SHARE = 0.8;
/** Empirical: separations. Parts touch below NEAR, and have a waist above WAIST and what chance adds for few points. */
export const NEAR = 1.25;
export const WAIST = 1.45;
export const WAIST_CHANCE = 1.3;
/** Budget: a plane of up to so many points is searched for a waist point by point. */
export const PINCHED_POINTS = 2000;
/** Empirical: the fewest points a dimension on either side of a cut. */
export const FEWEST_PER_DIM = 4;
/** Empirical: a surface parts two others only if it has this share of the smaller's points, and that one this share of the larger's. */
export const PARTING_SHARE = 0.25;
export const PARTED_SHARE = 0.1;
/** Empirical: under this separation they meet tip to tip, and the surfaces that cross them must have so many times their points. */
export const CLEAR_GAP = 1.85;
export const CROSSING_SHARE = 1.7;
/** Budget: how far a surface looks for coplanar ones, in deviations along its length. */
export const COPLANAR_REACH = 40;
/** Empirical: in deviations, the step that a tilt could hide between detached parts, summed over their parallel rivals. Joins indoors had under 1.5. */
export const HIDDEN_STEP = 2.5;
/** Empirical: under a window, a merge may leave this share of either surface's points outside it. */
export const SPILL_SHARE = 0.25;
/** Derived: a layer within so many times a plane's noise may be its tail. One that shows a valley lies further. */
export const TAIL_REACH = 4;
/** Empirical: planes of two regions touch where this many of a margin's points, and this share, are on both. */
export const SEAM_POINTS = 3;
export const SEAM_SHARE = 0.1;

// ---- The result

/** Empirical: a sag counts where it is this share of the variance, and its chi-squared is beyond chance. */
export const SAG_SHARE = 0.1;
export const SAG_EVIDENCE = 8;
/** Empirical: in radians, a facet turns by at least the first. It meets its neighbour within the second times its turn, and within the third. */
export const LEAST_TURN = 0.035;
export const TURN_REACH = 1.7;
export const SHARPEST_TURN = 1.1;
/** Empirical: one that turns by this much needs no neighbour. */
export const LONE_TURN = 0.5;
/** Empirical: a neighbour shows that a bend goes on if it has this share of a surface's points. */
export const LIKE_SIZE = 0.2;
/** Empirical: a facet passes its mark to the neighbours that carry its bend on, up to this many times its size. */
export const FACET_SIZES = 2;
/** Empirical: doubled layers get a warning from this share of the points. Many ordinary scans have one pair, with 0.02 at most. */
export const DOUBLED_SHARE = 0.03;
/** Empirical: a plane is turned into the caller's axis limit if that adds no more than this to its variance. */
export const AXIS_SLACK = 0.5;
