using System.Net.NetworkInformation;
using System.Threading;
using FcrController.Board.Settings;
using nanoFramework.Networking;

namespace FcrController.Esp32;

/// <summary>Ethernet and SNTP. Control does not wait for either: its links keep trying until the network is there.</summary>
internal sealed class Network(BoardWiring wiring)
{
    private const int RestMs = 1_000;

    public void Keep()
    {
        foreach (var adapter in NetworkInterface.GetAllNetworkInterfaces())
        {
            if (adapter.NetworkInterfaceType == NetworkInterfaceType.Ethernet)
            {
                Configure(adapter);
            }
        }

        // The firmware starts SNTP itself when Ethernet gets its address, and then puts its own servers in. It also keeps
        // a bare pointer to our name, which goes stale when the heap is compacted. So the name is given again and again.
        while (wiring.TimeServer.Length > 0)
        {
            Sntp.Server1 = wiring.TimeServer;
            Sntp.Server2 = wiring.TimeServer;
            Thread.Sleep(RestMs);
        }
    }

    private void Configure(NetworkInterface adapter)
    {
        if (wiring.Address.Length == 0)
        {
            adapter.EnableDhcp();
        }
        else
        {
            adapter.EnableStaticIPv4(wiring.Address, wiring.Netmask, wiring.Gateway);
        }
    }
}
