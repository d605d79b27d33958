import type { Unit } from "../../unit.js";
import { PRODUCT, VERSION } from "../../version.js";
import type { NetworkContext } from "../context.js";
import type { Entity } from "./entities.js";
import type { Message } from "./packets.js";

export const DISCOVERY_PREFIX = "homeassistant";

/** Topics are made of the chip's own address and of numbers, so no two units share one and no name is in any. */
export function rootTopic({ config }: NetworkContext): string {
  return `switchyard/${config.id}`;
}

export function availabilityTopic(context: NetworkContext): string {
  return `${rootTopic(context)}/availability`;
}

function pathOf({ scope, key }: Entity, index: number): string {
  return scope === "unit" ? key : `${scope}/${index}/${key}`;
}

export function stateTopic(context: NetworkContext, entity: Entity, index: number): string {
  return `${rootTopic(context)}/${pathOf(entity, index)}`;
}

function titleOf({ settings }: Unit, { scope, title }: Entity, index: number): string {
  return scope === "unit" ? title : `${settings.get(scope, index)} ${title}`;
}

/** What tells Home Assistant of one entity. It holds no template, so a name can never be run as one. */
export function discoveryMessage(context: NetworkContext, entity: Entity, index: number): Message {
  const { unit, config, link, password } = context;
  const device = `switchyard_${config.id}`;
  const object = pathOf(entity, index).replaceAll("/", "_");
  const topic = stateTopic(context, entity, index);
  const isSelect = entity.component === "select";
  const payload = {
    name: titleOf(unit, entity, index),
    unique_id: `${device}_${object}`,
    state_topic: topic,
    command_topic: entity.set && `${topic}/set`,
    options: isSelect ? entity.choices?.(unit, index).map((value) => entity.label(unit, value)) : undefined,
    availability_topic: availabilityTopic(context),
    ...entity.extras,
    device: {
      identifiers: [device],
      name: config.name,
      manufacturer: PRODUCT,
      model: unit.plan.name,
      sw_version: VERSION,
      configuration_url: password.isSet ? `http://${link.address}/` : undefined,
    },
    origin: { name: PRODUCT, sw_version: VERSION },
  };
  return {
    topic: `${DISCOVERY_PREFIX}/${entity.component}/${device}/${object}/config`,
    payload: JSON.stringify(payload),
    retain: true,
  };
}
