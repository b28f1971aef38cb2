import { report, sized } from "../support/figures.ts";
import { compareVenue } from "../venue.ts";

report(compareVenue(sized(15, 1)));
