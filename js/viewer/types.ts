import type { ViewSettings } from '../types/view.js';

export type { ColourMap, Cut, ViewSettings } from '../types/view.js';

/** The options of a viewer. */
export interface ViewerOptions extends ViewSettings {
  /** The tag of a boundary or of a region to make stand out. */
  highlight?: { boundary?: number; region?: number } | null;
  /** Whether to show the toolbar. The default is true. */
  toolbar?: boolean;
  /** Leaves the wheel and an upright swipe to scroll the page. Zooming then takes Ctrl or ⌘, or a pinch. */
  scrollThrough?: boolean;
  /** The default, `'auto'`, follows the reader's system. */
  theme?: 'auto' | 'light' | 'dark';
  /** Called when the reader picks an element, or with `null` when they pick none. */
  onPick?: (element: PickedElement | null) => void;
  /** Called when the reader picks a facet, or in 2D a place beside one, with its index and tag. */
  onPickFacet?: (picked: { facet: number; tag: number }) => void;
  /** Called with the settings that the reader changed in the toolbar. */
  onChange?: (changed: ViewSettings) => void;
}

/** The numbers of one element. Lengths and quality are measured in the field `metric`, if the mesh has it. */
export interface PickedElement {
  /** The element's index, from 0. */
  cell: number;
  /** Its region. */
  tag: number;
  /** The mean of its vertices. */
  centre: number[];
  /** Its area or volume, negative if it is inverted. */
  volume: number;
  /** Its mean ratio: 1 at best, negative if it is inverted. */
  quality: number;
  /** The mean over it of each quantity that the mesh can be coloured by, under that quantity's label. */
  values: Record<string, number>;
}

/** The options of `toPng`. */
export interface PictureOptions {
  /** Leaves out the background, the legend and the axes. */
  bare?: boolean;
}
