import { createEntryRing } from "@quoteguard/cluster/entry-ring";
import { startCluster } from "@quoteguard/cluster/start-cluster";
import type { Daemon } from "@quoteguard/daemon/daemon";
import type { Plugins } from "@quoteguard/daemon/plugins";

export const PLUGINS: Plugins<Daemon> = {
  loadAdmin: async () => (await import("@quoteguard/admin/server")).startAdmin,
  cluster: { createEntryRing, start: startCluster },
};
