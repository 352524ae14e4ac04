import { BlockList, isIP } from 'node:net';
import { Agent, type Dispatcher, ProxyAgent } from 'undici';

/** The lower-case form wins, as in curl. */
function variable(name: string): string {
  return (process.env[name.toLowerCase()] || process.env[name] || '').trim();
}

function proxyIn(name: string): string {
  const value = variable(name);
  if (value === '') return '';
  const url = URL.parse(value.includes('://') ? value : `http://${value}`);
  // The value is left out of the message, since it may hold a password.
  if (!url || !/^https?:$/.test(url.protocol))
    throw new Error(`${name} must be an http or https URL, such as http://proxy.example:3128`);
  return url.href;
}

function unbracketed(host: string): string {
  return host.replace(/^\[(.*)\]/, '$1');
}

/** `block` is an address, with or without a prefix length. As in curl, names are not looked up. */
function isInBlock(host: string, block: string): boolean {
  const [, address = '', length] = /^([^/]*)(?:\/(\d+))?$/.exec(block) ?? [];
  const version = isIP(address);
  const [family, bits] = version === 4 ? (['ipv4', 32] as const) : (['ipv6', 128] as const);
  if (version === 0 || isIP(host) !== version || Number(length) > bits) return false;
  const list = new BlockList();
  list.addSubnet(address, Number(length ?? bits), family);
  return list.check(host, family);
}

function exempts(entry: string, url: URL): boolean {
  const [, name = entry, port] = /^(\[.*\]|[^:]*):(\d+)$/.exec(entry) ?? [];
  if (port && Number(port) !== Number(url.port || (url.protocol === 'https:' ? 443 : 80))) return false;
  const [host, listed] = [unbracketed(url.hostname), unbracketed(name).replace(/^\*?\./, '')];
  return listed === '*' || host === listed || host.endsWith(`.${listed}`) || isInBlock(host, listed);
}

/** Empty for a direct connection. */
function proxyFor(url: URL): string {
  const entries =
    variable('NO_PROXY')
      .toLowerCase()
      .match(/[^,\s]+/g) ?? [];
  if (entries.some((entry) => exempts(entry, url))) return '';
  return (url.protocol === 'https:' && proxyIn('HTTPS_PROXY')) || proxyIn('HTTP_PROXY');
}

/** Node's own `fetch` ignores the proxy variables, and undici's agent for them knows no address blocks. */
export class Connections {
  private readonly byProxy = new Map<string, Dispatcher>();

  /** Throws if the proxy for this address is unusable. */
  to(url: URL): Dispatcher {
    const uri = proxyFor(url);
    // Proxies commonly allow tunnels to port 443 only, so plain HTTP is forwarded instead.
    const dispatcher =
      this.byProxy.get(uri) ?? (uri ? new ProxyAgent({ uri, proxyTunnel: false }) : new Agent());
    this.byProxy.set(uri, dispatcher);
    return dispatcher;
  }

  async close(): Promise<void> {
    await Promise.all([...this.byProxy.values()].map((dispatcher) => dispatcher.destroy()));
  }
}
