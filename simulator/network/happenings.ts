export type Closing = "closed" | "reset" | "refused";

export type NetworkHappening =
  | { type: "tcp"; peer: string; text: string }
  | { type: "tcp"; peer: string; closed: Closing }
  | { type: "udp"; address: string; port: number; bytes: number[] }
  | { type: "mqtt"; topic: string; payload: string; retain: boolean }
  | { type: "link"; address: string | null };
