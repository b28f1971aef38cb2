import { show } from "@quoteguard/core/model/input-error";
import { fitsField, PASSWORD_LENGTH, USER_LENGTH } from "@quoteguard/protocols/soupbintcp/login";
import { BADGE_LENGTH } from "@quoteguard/protocols/sqf/messages";
import type { Role } from "../roles.ts";

interface Rights {
  role: Role;
  badges?: readonly string[];
}

const fits = (width: number): string => `SQF takes at most ${width} ASCII characters`;

/** Why a market maker could not be told of all its purges on this port, if it could not. */
export function badgeMisfit({ role, badges = [] }: Rights): string | undefined {
  const badge = role === "market-maker" ? badges.find((name) => !fitsField(name, BADGE_LENGTH)) : undefined;
  return badge === undefined ? undefined : `its badge ${show(badge)} does not fit: ${fits(BADGE_LENGTH)}`;
}

/** Why this login cannot use the SQF port, if it cannot. */
export function loginMisfit(user: string, password: string, rights: Rights): string | undefined {
  if (!fitsField(user, USER_LENGTH)) return `its name does not fit: ${fits(USER_LENGTH)}`;
  if (!fitsField(password, PASSWORD_LENGTH)) return `its password does not fit: ${fits(PASSWORD_LENGTH)}`;
  return badgeMisfit(rights);
}
